// A window may end anywhere in a value. Here each window is longer than a chunk of `iterencode`, so
// that the chunks show where the windows ended.
process.env.UJSON_NAPI_WRITER = 'portable';
const { float, iterencode, raw } = require('../../index.js');
require('../support/matchers.js');
const { times } = require('../support/routes.js');
const support = require('./support.js');

const { HOT_ROWS, SLOTS_IN_A_WINDOW, TEXT_IN_A_WINDOW, expectingLoopFor, freshKey } = support;

const chunksOf = (value, options) => Array.from(iterencode(value, options), String);

describe('the tape fills up', () => {
  const comma = ','.padEnd(100);
  const options = { separators: [comma, ':'], iterable_as_array: true };
  const compact = (text) => text.replaceAll(comma, ',');

  /** The first parts of `text` at which a window ended, as the filler before it grows. */
  function cutsOf(make, text) {
    const cuts = new Set();
    for (let short = 0; short < 24; short++) {
      const filler = Array(SLOTS_IN_A_WINDOW - short).fill(0);
      const chunks = chunksOf([...filler, make()], options).map(compact);
      const before = `[${filler},`;
      expect(chunks.join('')).toBeSameText(`${before}${text}]`);
      cuts.add(chunks[0].slice(before.length));
    }
    return [...cuts];
  }

  test.each([
    ['an array', () => [1, [], [0.5, undefined]], '[1,[],[0.5,null]]', '[1,[],[0.5'],
    ['a Set', () => new Set([1, undefined, 2]), '[1,null,2]', '[1,null'],
    ['a typed array', () => Float64Array.of(1, 2), '[1.0,2.0]', '[1.0'],
    ['an iterable', () => [1, [2], undefined].values(), '[1,[2],null]', '[1,[2]'],
    [
      'a Map',
      () => new Map(Object.entries({ a: 1, b: undefined, c: [2] })),
      '{"a":1,"c":[2]}',
      '{"a":1,"c":[',
    ],
    ['a dictionary', () => ({ ['k'.repeat(99)]: 1, b: 2 }), `{"${'k'.repeat(99)}":1,"b":2}`, '{'],
    ["a hook's result", () => ({ toJSON: () => [float(1), raw('2')] }), '[1.0,2]', '[1.0'],
  ])('in %s', (_, make, text, cut) => {
    expect(cutsOf(make, text)).toEqual(expect.arrayContaining([text[0], cut, text]));
  });

  test.each([
    ['cold', () => {}],
    ['hot', (row, key) => expectingLoopFor(key, () => chunksOf(Array(HOT_ROWS).fill(row)))],
  ])('in a %s shape', (_, warm) => {
    const key = freshKey();
    const row = { [key]: [1], gone: undefined, half: 0.5, inner: { list: ['a'] }, last: true };
    warm(row, key);
    const text = JSON.stringify(row);
    const cuts = ['{', '[1]', '["a"]', '["a"]}', text].map((end) =>
      text.slice(0, text.indexOf(end) + end.length),
    );
    expect(cutsOf(() => row, text)).toEqual(expect.arrayContaining(cuts));
  });
});

describe('the text fills up', () => {
  const escaped = (text) => text.replaceAll('é', '\\u00e9').replaceAll('🚀', '\\ud83d\\ude80');

  test.each([false, true])('in a shape, with hot %p', (isHot) => {
    const key = freshKey();
    const row = { [key]: 'ab', second: 'cd', third: 'ef' };
    if (isHot) expectingLoopFor(key, () => chunksOf(Array(HOT_ROWS).fill(row)));
    else chunksOf(Array(5).fill(row));
    const ends = times(6, (short) => {
      const value = ['é'.repeat(TEXT_IN_A_WINDOW - 1 - short), row, 0];
      const chunks = chunksOf(value);
      expect(chunks.join('')).toBeSameText(escaped(JSON.stringify(value)));
      return chunks[0].slice(-4);
    });
    expect(ends).toEqual(['"ab"', '"ab"', '"cd"', '"cd"', '"ef"', '"ef"']);
  });

  test.each([
    ['a string', (text) => text],
    ['raw text', (text) => raw(`"${text}"`)],
    ['bytes', (text) => Buffer.from(text)],
  ])('in %s, which is never cut inside a character', (_, make) => {
    for (const lead of ['', 'a', 'aa', 'aaa']) {
      const text = lead + '🚀'.repeat(2 * TEXT_IN_A_WINDOW);
      const chunks = chunksOf([make(text), 1], { reject_bytes: false, ensure_ascii: false });
      expect(chunks.length).toBeGreaterThan(1);
      expect(chunks.join('')).toBeSameText(`["${text}",1]`);
    }
  });
});
