// The flags that json.tool does not have.
const fs = require('node:fs');
const { spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { useFolder } = require('../io/helpers');
const { CLI, failure, startUjson, success, ujson } = require('./helpers');

const folder = useFolder();
const compact = (flags, input) => ujson(['--compact', ...flags], input);

test.each([
  [['--keep-numbers'], '[1.10,1E2,-0,1e400,-0.0e-0]', '[1.10,1E2,-0,1e400,-0.0e-0]\n'],
  [['--jsonc'], '{// one\n"a":[1,/* two */],}', '{"a":[1]}\n'],
  [['--multiple-values'], '{"a":\n1}{}\u001e2 3.0', '{"a":1}\n{}\n2\n3.0\n'],
  [['--allow-partial'], '{"a":[1,2.', '{"a":[1]}\n'],
  [['--allow-partial', '--json-lines'], '[1]\n[2,', '[1]\n[2]\n'],
  [['--allow-partial'], '{"n":1,"a":"b\\"c\\\n', '{"n":1}\n'],
  [['--allow-partial'], '["\\\\","b\r\n', '["\\\\"]\n'],
  [['--allow-partial'], '["a",12\n', '["a",12]\n'],
  [['--allow-partial', '--jsonc'], '[/* "\n **/ // "\n1,"a\n', '[1]\n'],
  [['--allow-partial', '--jsonc'], '[/* " */ 12\n', '[12]\n'],
  [['--allow-partial', '--json-lines'], '["a"]\n[1,"b\n', '["a"]\n[1]\n'],
  [['--no-allow-nan'], '["NaN",1.0]', '["NaN",1.0]\n'],
  [
    ['--find', '$.b[*]', '--find=$.a'],
    '{"a":1.0,"b":[{"2":0,"1":0},3]}',
    '1.0\n{"2":0,"1":0}\n3\n',
  ],
  [['--find', '$.a', '--json-lines', '--keep-numbers'], '{"a":1.10}\n{}\n{"a":2}', '1.10\n2\n'],
  [['--find', '$.missing'], '{}', ''],
  [['--json-lines', '--skip-bad-lines'], '1\n2\n', '1\n2\n'],
])('%j', (flags, input, output) => {
  expect(compact(flags, input)).toEqual(success(output));
});

test('--find writes a match before the rest has arrived', async () => {
  const child = startUjson(['--find', '$.a', '--compact']);
  child.stdin.write('{"a": [1],');
  expect(`${await once(child.stdout, 'data')}`).toBe('[1]\n');
  child.stdin.end('"b": 2}');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('--no-allow-nan refuses on the way in and out', () => {
  expect(compact(['--no-allow-nan'], '[NaN]')).toEqual(
    failure('', /^<stdin>:1:2: .*--no-allow-nan/),
  );
  expect(compact(['--no-allow-nan'], '[1e400]')).toEqual(failure('', /--no-allow-nan.*\/0/));
  expect(ujson(['--check', '--no-allow-nan'], '-Infinity').status).toBe(1);
});

test.each([
  [['--json-lines', '--no-allow-nan'], '1e400'],
  [['--multiple-values', '--dialect', 'canonical'], '9007199254740993'],
])('%j writes each document before one that it refuses, and no part of that', (flags, bad) => {
  const good = '{"a":1}\n'.repeat(5);
  const input = `${good}["${'x'.repeat(300_000)}",${bad}]\n${good}`;
  expect(compact(flags, input)).toEqual(failure(good, /\/5\/1/));
  expect(compact(flags, `${good}[${bad}]\n${good}`)).toEqual(failure(good, /\/5\/0/));
});

test('--allow-partial drops the last newline of a log that starts with a hole', () => {
  const flags = ['--allow-partial', '--json-lines', '--skip-bad-lines', '-c'];
  expect(ujson(flags, '\0\0\0\0[1]\n[2]\n[3,"a\n').stdout).toBe('[2]\n[3]\n');
});

test.each(['["a",12\n', '["a",12,"\u0a22\u0d0a'])('--allow-partial reads %j as UTF-16', (text) => {
  const little = Buffer.from(text, 'utf16le');
  for (const bytes of [little, Buffer.from(little).swap16()])
    expect(ujson(['--allow-partial', '-c'], bytes).stdout).toBe('["a",12]\n');
});

test('--allow-partial drops no newline but the last, and holds back no whole line', async () => {
  const child = startUjson(['--allow-partial', '--json-lines', '--skip-bad-lines', '-c']);
  child.stdin.write('1\n["a\n');
  expect(`${await once(child.stdout, 'data')}`).toBe('1\n');
  child.stdin.end('[2,"b\n');
  const [[rest], [status]] = await Promise.all([once(child.stdout, 'data'), once(child, 'exit')]);
  expect([`${rest}`, status]).toEqual(['[2]\n', 1]);
});

describe('--skip-bad-lines', () => {
  const flags = ['--json-lines', '--skip-bad-lines'];
  const input = '1\noops\n3\n[\n5';
  const reports = /^<stdin>:2:1: .*\n<stdin>:4:2: .*\n$/;

  test('reports each, writes the rest, and fails', () => {
    expect(ujson(flags, input)).toEqual(failure('1\n3\n5\n', reports));
    expect(ujson([...flags, '--check'], input)).toEqual(failure('', reports));
    expect(ujson([...flags, '-', folder.path('out')], input)).toEqual(failure('', reports));
    expect(folder.read('out')).toBe('1\n3\n5\n');
  });

  test('also skips a line that the dialect cannot write', () => {
    const outcome = ujson([...flags, '--dialect', 'canonical'], '1\n[NaN]\n3');
    expect(outcome).toEqual(failure('1\n3\n', /NaN.*\/1\/0/));
  });
});

test('--jsonc does not replace the file whose comments it drops, by any name', () => {
  const text = '// keep me\n1';
  const file = folder.write('a.json', text);
  const stdin = fs.openSync(file, 'r');
  const outcomes = [
    ujson(['--jsonc', file, file]),
    ujson(['--jsonc', file, `${folder.path()}/./a.json`]),
    spawnSync(process.execPath, [CLI, '--jsonc', '-', file], { stdio: [stdin] }),
  ];
  fs.closeSync(stdin);
  for (const { status, stderr } of outcomes) {
    expect([status, `${stderr}`]).toEqual([2, expect.stringContaining('drop the comments')]);
  }
  expect(folder.read('a.json')).toBe(text);
  expect(ujson(['--jsonc', file, folder.write('b.json', 'old')])).toEqual(success(''));
});

describe('--check', () => {
  test('reports each bad file, and changes none', () => {
    const texts = { good: '1', bad: '[1,\n,]', fine: '{}', cut: '[' };
    const [good, bad, fine, cut] = Object.entries(texts).map((file) => folder.write(...file));
    expect(ujson(['--check', good, fine])).toEqual(success(''));
    const { status, stderr } = ujson(['--check', bad, good, folder.path('missing'), cut, fine]);
    expect(status).toBe(1);
    expect(stderr.trimEnd().split('\n')).toEqual([
      expect.stringContaining(`${bad}:2:1: `),
      expect.stringMatching(/missing: ENOENT/),
      expect.stringContaining(`${cut}:1:2: `),
    ]);
    expect(folder.read('fine')).toBe('{}');
  });

  test.each([
    '[NaN]',
    '[1e400]',
    '{"a":1,"a":2}',
    '["\\ud800"]',
    '{"\\udc00":1}',
    '[9007199254740993]',
  ])('refuses %s in the canonical dialect, as formatting does', (input) => {
    const formatted = ujson(['--dialect', 'canonical'], input);
    expect(formatted.status).toBe(1);
    expect(ujson(['--check', '--dialect', 'canonical'], input)).toEqual(formatted);
  });

  test('in the canonical dialect looks at each line, and writes nothing', () => {
    const flags = ['--check', '--dialect', 'canonical', '--json-lines'];
    expect(ujson(flags, '[1e20]\n{"b":1,"a":2}')).toEqual(success(''));
    expect(ujson(flags, '1\n[NaN]')).toEqual(failure('', /\/1\/0/));
  });
});

test('canonical output is a fixed point', () => {
  const input = '[1e20,-1e20,9007199254740992.0,1152921504606846976.0,1e21,-0.0]';
  const expected = success(`${JSON.stringify(JSON.parse(input))}\n`);
  expect(ujson(['--dialect', 'canonical'], input)).toEqual(expected);
  expect(ujson(['--dialect', 'canonical'], expected.stdout)).toEqual(expected);
});

test.each([
  [[], '// note\n1', /add --jsonc/],
  [[], '[1,]', /add --jsonc/],
  [[], '[1', /add --allow-partial/],
  [[], '{} {}', /add --multiple-values/],
  [['--json-lines'], '[\n  1\n]\n', /one document.*leave out --json-lines/],
  [['--json-lines', '--check'], '{\n  "a": 1\n}\n', /one document.*leave out --json-lines/],
  [['--dialect', 'canonical'], '[9007199254740993]', /make it a string \(at \/0\)\n$/],
])('%j on %j names a cure that the command has', (flags, input, cure) => {
  expect(ujson(flags, input)).toEqual(failure('', cure));
});

// Given a value that it cannot take, a flag is named in full. These are the shortest prefix of each
// flag, and those that a later flag shares.
test.each([
  ['--s', '--sort-keys'],
  ['--j', '--json-lines'],
  ['--json', '--json-lines'],
  ['--c', '--compact'],
  ['--ch', '--check'],
  ['--t', '--tab'],
  ['--i', '--indent'],
  ['--no-i', '--no-indent'],
  ['--no-e', '--no-ensure-ascii'],
  ['--d', '--dialect'],
  ['--h', '--help'],
  ['--v', '--version'],
  ['--sk', '--skip-bad-lines'],
  ['--no-a', '--no-allow-nan'],
  ['--r', '--raw-output'],
])('%s is short for %s', (prefix, flag) => {
  expect(ujson([`${prefix}=?`]).stderr).toContain(`error: argument ${flag}: `);
});
