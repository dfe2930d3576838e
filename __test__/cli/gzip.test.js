const { once } = require('node:events');
const { text: readText } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');
const zlib = require('node:zlib');
const { makeRows, toLines, useFolder } = require('../io/helpers');
const { failure, startUjson, success, ujson } = require('./helpers');

const folder = useFolder();
const FLAGS = ['--json-lines', '-c', '--no-ensure-ascii'];
const lines = toLines(makeRows(20_000));
const packed = zlib.gzipSync(lines);
const small = zlib.gzipSync('[1]\n');

test('is known by its first bytes, in a file or a pipe', () => {
  expect(ujson([...FLAGS, folder.write('a.json', packed)])).toEqual(success(lines));
  expect(ujson(['-c'], small)).toEqual(success('[1]\n'));
  expect(ujson(['-c', folder.write('plain.gz', '[1]')])).toEqual(success('[1]\n'));
  expect(ujson(['--check'], zlib.gzipSync('[\n1,]'))).toEqual(failure('', /^<stdin>:2:2: /));
});

test('may have several members, and padding', () => {
  const input = Buffer.concat([small, zlib.gzipSync(''), small, Buffer.alloc(200_000)]);
  expect(ujson(FLAGS, input)).toEqual(success('[1]\n[1]\n'));
});

test('is read as it arrives, even if its first byte comes alone', async () => {
  const child = startUjson(FLAGS);
  child.stdin.write(small.subarray(0, 1));
  await sleep(300);
  child.stdin.write(small.subarray(1));
  expect(`${await once(child.stdout, 'data')}`).toBe('[1]\n');
  child.stdin.end(small);
  const outcome = await Promise.all([readText(child.stdout), once(child, 'exit')]);
  expect(outcome).toEqual(['[1]\n', [0, null]]);
});

test('that is cut off gives each whole line, and is a fault unless that is allowed', () => {
  const cut = packed.subarray(0, packed.length >> 1);
  const text = `${zlib.gunzipSync(cut, { finishFlush: zlib.constants.Z_SYNC_FLUSH })}`;
  const whole = text.slice(0, text.lastIndexOf('\n') + 1);
  expect(ujson(FLAGS, cut)).toEqual(failure(whole, /^ujson: The gzip data is cut off\n$/));
  expect(ujson([...FLAGS, '--allow-partial'], cut)).toEqual(
    ujson([...FLAGS, '--allow-partial'], text),
  );
});

test.each([
  ['a wrong checksum', Buffer.from(small).fill(0xff, small.length - 8, small.length - 4)],
  ['text after it', Buffer.concat([small, Buffer.from('[2]\n')])],
  ['more after its padding', Buffer.concat([small, Buffer.alloc(200_000), small])],
])('with %s is a fault', (_, input) => {
  const flags = ['--check', '--json-lines', '--skip-bad-lines', '--allow-partial'];
  expect(ujson(flags, input)).toEqual(failure('', /^ujson: .*gzip data/));
});
