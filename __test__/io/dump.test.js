const fs = require('node:fs');
const { dump, dumps, iterencode, JSONEncodeError } = require('../..');
const { makeRows, PLAIN, toLines, useFolder } = require('./helpers');

const folder = useFolder();
const rows = makeRows(30_000);

function textsOf(value, options) {
  const file = {
    texts: [],
    write(text) {
      this.texts.push(text);
    },
  };
  dump(value, file, options);
  return file.texts;
}

describe('dump', () => {
  test('writes a descriptor from its position, and leaves it open', () => {
    const fd = fs.openSync(folder.path('log'), 'w');
    dump([1], fd);
    dump(rows, fd, { ...PLAIN, lines: true });
    fs.closeSync(fd);
    expect(folder.read('log')).toBe(`[1]${toLines(rows)}`);
  });

  test.each([0, 1, 2, 3])('gives write() whole characters (shifted by %i)', (shift) => {
    const value = 'a'.repeat(shift) + '🚀'.repeat(500_000);
    const texts = textsOf(value, PLAIN);
    expect(texts.length).toBeGreaterThan(1);
    expect(texts.every((text) => text.isWellFormed())).toBe(true);
    expect(texts.join('')).toBe(`"${value}"`);
  });

  test('what write() throws arrives unchanged, and closes the iterable being written', () => {
    const error = new Error('no room');
    const onClose = jest.fn();
    function* endless() {
      try {
        for (;;) yield 1;
      } finally {
        onClose();
      }
    }
    const write = () => {
      throw error;
    };
    expect(() => dump(endless(), { write }, { lines: true })).toThrow(error);
    expect(onClose).toHaveBeenCalledTimes(1);
    expect(textsOf([1])).toEqual(['[1]']);
  });

  test('write() may call the library', () => {
    const texts = [];
    dump(rows, { write: (text) => texts.push(JSON.parse(textsOf(text).join(''))) }, PLAIN);
    expect(texts.join('')).toBe(JSON.stringify(rows));
  });

  test('refuses a write() that it would have to wait for', () => {
    expect(() => dump(1, { write: async () => {} })).toThrow(/dumpAsync/);
  });

  test.each([[undefined], [null], [{}], [true]])('refuses %p as a file', (file) => {
    expect(() => dump(1, file)).toThrow(/a path, a file URL, a descriptor/);
  });

  test('no items make an empty file of JSON Lines', () => {
    dump([], folder.write('a.jsonl', 'old'), { lines: true });
    expect(folder.read('a.jsonl')).toBe('');
  });

  test('writes 600 references to a 1 MiB string, where dumps points to it', () => {
    const value = Array(600).fill('x'.repeat(2 ** 20));
    let length = 0;
    dump(value, { write: (text) => (length += text.length) });
    expect(length).toBe(600 * (2 ** 20 + 3) + 1);
    expect(() => dumps(value)).toThrow(
      expect.objectContaining({
        code: 'ERR_UJSON_TOO_LARGE',
        message: expect.stringMatching(/\bdump\b/),
      }),
    );
  });
});

describe('iterencode', () => {
  test('yields Buffers of bounded size that no later chunk overwrites', () => {
    const value = [rows, 'long '.repeat(2e6)];
    const chunks = [...iterencode(value, PLAIN)];
    expect(chunks.every((chunk) => Buffer.isBuffer(chunk))).toBe(true);
    expect(chunks.every(({ length }) => length > 0 && length < 2 ** 20)).toBe(true);
    expect(`${Buffer.concat(chunks)}`).toBe(JSON.stringify(value));
  });

  test('walks no further than it has been asked to', () => {
    const toJSON = jest.fn(() => 1);
    const chunks = iterencode([{ toJSON }, rows, { toJSON }]);
    expect(toJSON).toHaveBeenCalledTimes(0);
    chunks.next();
    expect(toJSON).toHaveBeenCalledTimes(1);
  });

  test('leaving the loop closes an endless source of lines', () => {
    const source = (function* () {
      for (;;) yield 1;
    })();
    const [first] = iterencode(source, { lines: true });
    expect(`${first}`).toMatch(/^1\n1\n/);
    expect(source.next().done).toBe(true);
  });

  test('two iterators over one value can take turns', () => {
    const [first, second] = [iterencode(rows, PLAIN), iterencode(rows, PLAIN)];
    const pairs = Array.from(first, (chunk) => [chunk, second.next().value]);
    expect(pairs.map(([a]) => a).join('')).toBe(JSON.stringify(rows));
    expect(pairs.map(([, b]) => b).join('')).toBe(JSON.stringify(rows));
  });

  test('a bad option throws at once, and a bad value when it is reached', () => {
    expect(() => iterencode(1, { sortKeys: true })).toThrow(/sort_keys/);
    const chunks = iterencode([rows, /x/]);
    expect(chunks.next().done).toBe(false);
    expect(() => [...chunks]).toThrow(JSONEncodeError);
  });
});
