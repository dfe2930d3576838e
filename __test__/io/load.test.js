const fs = require('node:fs');
const { Readable } = require('node:stream');
const { pathToFileURL } = require('node:url');
const { JSONDecodeError, load } = require('../..');
const { makeRows, useFolder, watchDescriptors } = require('./helpers');

const folder = useFolder();

test('reads a path and a file URL', () => {
  const file = folder.write('é #1.json', '{"id": 9007199254740993}');
  expect(load(file)).toEqual({ id: 9007199254740993n });
  expect(load(pathToFileURL(file))).toEqual({ id: 9007199254740993n });
});

test('reads a file of many blocks', () => {
  const rows = makeRows(30_000);
  expect(load(folder.write('rows.json', JSON.stringify(rows)))).toEqual(rows);
});

test('reads a descriptor from its position, and leaves it open', () => {
  const fd = fs.openSync(folder.write('a.json', 'head[1]'), 'r');
  fs.readSync(fd, Buffer.alloc(4));
  expect(load(fd, { max_bytes: 3 })).toEqual([1]);
  expect(() => fs.closeSync(fd)).not.toThrow();
});

test.each([
  ['a string', '["é"]'],
  ['a Buffer', Buffer.from('["é"]')],
  ['an ArrayBuffer', new Uint8Array(Buffer.from('["é"]')).buffer],
])('calls read() once, and takes %s', (_, contents) => {
  const file = {
    contents,
    read: jest.fn(function () {
      return this.contents;
    }),
  };
  expect(load(file)).toEqual(['é']);
  expect(file.read.mock.calls).toEqual([[]]);
});

test('points to loadAsync when read() would have to be waited for', () => {
  expect(() => load(new Readable({ read() {} }))).toThrow(/loadAsync/);
  expect(() => load({ read: async () => '1' })).toThrow(/loadAsync/);
});

test.each([[undefined], [null], [{}], [Buffer.from('1')], [{ read: () => 1 }]])(
  'refuses %p',
  (file) => {
    expect(() => load(file)).toThrow(TypeError);
  },
);

test('refuses a URL that is not a file', () => {
  expect(() => load(new URL('data:application/json,1'))).toThrow(/scheme file/);
});

test('checks its options before it opens anything', () => {
  expect(() => load(folder.path('missing'), { bigInts: 'string' })).toThrow(/big_ints/);
  expect(() => load(folder.path('missing'))).toThrow(expect.objectContaining({ code: 'ENOENT' }));
});

test('gives the position of a fault far into the file, and closes it', () => {
  const file = folder.write('bad.json', `[\n${'"é",\n'.repeat(100_000)}"é", oops]`);
  const stillOpen = watchDescriptors();
  expect(() => load(file)).toThrow(JSONDecodeError);
  expect(() => load(file)).toThrow(
    expect.objectContaining({ pos: 600_008, lineno: 100_002, colno: 6 }),
  );
  expect(stillOpen()).toEqual([]);
});

test('an empty file is cut-off input', () => {
  expect(() => load(folder.write('empty.json', ''))).toThrow(
    expect.objectContaining({ code: 'ERR_UJSON_TRUNCATED', pos: 0 }),
  );
});
