const { dumpb, dumps } = require('../..');
require('../support/matchers.js');
const { nested, times } = require('../support/routes.js');
const { HOT_ROWS } = require('./support.js');

describe('layout', () => {
  test.each([
    [{}, '{"a":[1,2]}'],
    [{ indent: null }, '{"a":[1,2]}'],
    [{ indent: 1 }, '{\n "a": [\n  1,\n  2\n ]\n}'],
    [{ indent: 0 }, '{\n"a": [\n1,\n2\n]\n}'],
    [{ indent: '' }, '{\n"a": [\n1,\n2\n]\n}'],
    [{ indent: -3 }, '{\n"a": [\n1,\n2\n]\n}'],
    [{ indent: -(2 ** 31) }, '{\n"a": [\n1,\n2\n]\n}'],
    [{ indent: '\t' }, '{\n\t"a": [\n\t\t1,\n\t\t2\n\t]\n}'],
    [{ indent: '\0' }, '{\n\0"a": [\n\0\x001,\n\0\x002\n\0]\n}'],
    [{ indent: 'é' }, '{\né"a": [\néé1,\néé2\né]\n}'],
    [{ indent: '🚀/' }, '{\n🚀/"a": [\n🚀/🚀/1,\n🚀/🚀/2\n🚀/]\n}'],
    [{ indent: 1, separators: [', ', ': '] }, '{\n "a": [\n  1, \n  2\n ]\n}'],
    [{ indent: 1, separators: [',', ':'] }, '{\n "a":[\n  1,\n  2\n ]\n}'],
    [{ separators: ['é', '→'] }, '{"a"→[1é2]}'],
    [{ separators: ['', ''] }, '{"a"[12]}'],
    [{ separators: ['<', '"'], encode_html_chars: true }, '{"a""[1<2]}'],
    [{ dialect: 'python' }, '{"a": [1, 2]}'],
    [{ dialect: 'python', indent: 0 }, '{\n"a": [\n1,\n2\n]\n}'],
    [{ dialect: 'python', separators: [',', ':'] }, '{"a":[1,2]}'],
    [{ dialect: 'ecmascript', indent: 1 }, '{\n "a": [\n  1,\n  2\n ]\n}'],
  ])('%j', (options, text) => {
    expect(dumps({ a: [1, 2] }, options)).toBe(text);
    expect(dumpb({ a: [1, 2] }, options).toString()).toBe(text);
  });

  test('empty containers stay on one line', () => {
    expect(dumps({ a: [], b: {} }, { indent: 2 })).toBe('{\n  "a": [],\n  "b": {}\n}');
    const empties = [{ gone: undefined }, new Map(), new Set(), new Float64Array(0)];
    expect(dumps(empties, { indent: 0 })).toBe('[\n{},\n{},\n[],\n[]\n]');
  });

  test('the widest indent at depth 1000, with long strings, overruns nothing', () => {
    const long = 'x'.repeat(5000);
    const bytes = dumpb(nested(999, [long, long]), { indent: 1000 });
    const lines = [
      ...times(1000, (depth) => [depth, '[\n']),
      [1000, `"${long}",\n`],
      [1000, `"${long}"\n`],
      ...times(1000, (level) => [999 - level, level === 999 ? ']' : ']\n']),
    ];
    const spaces = Buffer.alloc(1_000_000, ' ');
    let offset = 0;
    const take = (length) => bytes.subarray(offset, (offset += length));
    const wrong = lines.filter(
      ([depth, text]) =>
        !take(depth * 1000).equals(spaces.subarray(0, depth * 1000)) ||
        take(text.length).toString() !== text,
    );
    expect(wrong.length).toBe(0);
    expect(offset).toBe(bytes.length);
  });

  test('long separators and indents overrun nothing', () => {
    const [item, key, indent] = ['€'.repeat(900), '🚀'.repeat(400), '漢'.repeat(1000)];
    const value = times(100, (id) => ({ id, list: [0.5, 'text', null] }));
    const expected = JSON.stringify(value, null, '\t').replace(
      /[,\t]|: /g,
      (found) => ({ ',': item, ': ': key, '\t': indent })[found],
    );
    expect(dumps(value, { indent, separators: [item, key] })).toBeSameText(expected);
  });
});

describe('sort_keys', () => {
  const keysOf = (text) => text.match(/"[^"]*"(?=:)/g).map((key) => JSON.parse(key));
  const BY_CODE_POINT = ['', '10', '9', 'B', 'a', 'a\0', 'é', '\ud800', '\ue000', '\uff5e', '🚀'];
  const pairs = BY_CODE_POINT.toReversed().map((key) => [key, 0]);

  test.each([
    ['ujson', BY_CODE_POINT],
    ['python', BY_CODE_POINT],
    ['ecmascript', BY_CODE_POINT.toSorted()],
  ])('in the %s dialect', (dialect, order) => {
    for (const value of [Object.fromEntries(pairs), new Map(pairs)]) {
      expect(keysOf(dumps(value, { dialect, sort_keys: true }))).toEqual(order);
    }
  });

  test('goes by the keys, not by their escapes', () => {
    expect(dumps({ A: 1, '"': 2, '/': 3, '\n': 4 }, { sort_keys: true })).toBe(
      '{"\\n":4,"\\"":2,"\\/":3,"A":1}',
    );
  });

  test('puts a lone high surrogate before its pair, whatever follows it', () => {
    const text = dumps({ '🚀': 0, '\ud83d\uffff': 0, '\udfff': 0 }, { sort_keys: true });
    expect(keysOf(text)).toEqual(['\ud83d\uffff', '\udfff', '🚀']);
  });

  test.each([2, 127, 128, 129, 20_000])('sorts %i keys', (count) => {
    const keys = times(count, (index) => `k${((index + 1) * 7919) % count}`);
    const objectOf = (order) => Object.fromEntries(order.map((key) => [key, [key]]));
    expect(dumps(objectOf(keys), { sort_keys: true })).toBeSameText(
      JSON.stringify(objectOf(keys.toSorted())),
    );
  });

  test('sorts at every level, and leaves later unsorted calls alone', () => {
    const rows = times(HOT_ROWS, (id) => ({
      z: id,
      m: { y: 1, gone: undefined, x: 2 },
      a: 'text',
    }));
    const sorted = times(HOT_ROWS, (id) => ({ a: 'text', m: { x: 2, y: 1 }, z: id }));
    for (const sort_keys of [false, true, false, true]) {
      expect(dumps(rows, { sort_keys })).toBeSameText(JSON.stringify(sort_keys ? sorted : rows));
    }
  });
});
