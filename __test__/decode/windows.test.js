// Input is scanned, and values are walked, a window at a time. Nothing may depend on where one ends.
const { dumpb, dumps, loads, stringify } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const {
  COMMON_ROUTES,
  ROUTES,
  WINDOW,
  nested,
  nestedText,
  times,
} = require('../support/routes.js');

const NARROW_TOKENS =
  '{"key":[true,false,null,-12,-1.5e+10,[0.5,2.5],[],{}] , "\\u006b\\n" : {"a":"\\"\\\\","é":"a longer string ÿ"}}';
const WIDE_TOKENS = '{"€🚀":["€\\u00f1🚀",2e-3,"\\ud83d\\ude80\\ud800"]}';
const EXTENDED_TOKENS = '[NaN,-Infinity,-123456789012345678901,007,1.,-.5]';

describe.each(ROUTES)('from %s', (_, input) => {
  const unit = input(' ').length;
  // Wide encodings may be cut by the byte, or by the code unit.
  const edges = [...new Set([WINDOW / unit, WINDOW])];

  /** Runs `check` with padding that puts each place in `text` at the end of a window. */
  function acrossEdges(text, check) {
    const span = input(text).length / unit;
    for (const edge of edges) for (let back = 0; back <= span + 2; back++) check(edge - back);
  }

  const join = (...parts) =>
    typeof parts[0] === 'string' ? input(parts.join('')) : Buffer.concat(parts);
  const spaces = input(' '.repeat(WINDOW));
  const padded = (before, length, after) =>
    join(input(before), spaces.slice(0, length * unit), input(after));

  test.each([
    [NARROW_TOKENS, JSON.parse(NARROW_TOKENS)],
    [WIDE_TOKENS, JSON.parse(WIDE_TOKENS)],
    [EXTENDED_TOKENS, [NaN, -Infinity, -123456789012345678901n, 7, 1, -0.5]],
    ['1234.5e-2', 12.345],
    ['true', true],
  ])('%s may be cut anywhere', (text, value) => {
    const options = { strict: text !== EXTENDED_TOKENS, duplicate_keys: 'error' };
    acrossEdges(text, (length) => {
      expect(loads(padded('', length, text), options)).toBeSameData(value, `after ${length}`);
    });
  });

  test('so may the end of a long string', () => {
    const tail = '\\\\\\"é\\ud83d\\ude80🚀';
    const unescaped = JSON.parse(`"${tail}"`);
    acrossEdges(tail, (length) => {
      expect(loads(padded('"', length, `${tail}"`))).toBeSameText(' '.repeat(length) + unescaped);
    });
  });

  test.each([
    ['[1 , ]', 3],
    ['[1.e]', 2],
    ['[tru]', 1],
    ['"ab\\u12x4"', 4],
    ['["abc', 1],
    ['[True]', 1],
    ['1 // c', 2],
  ])('the error in %s keeps its place and words', (text, pos) => {
    const { msg } = thrownBy(() => loads(input(text)));
    acrossEdges(text, (length) => {
      const error = thrownBy(() => loads(padded('', length, text)));
      expect(error).toMatchObject({ msg, pos: (length + pos) * unit, colno: length + pos + 1 });
    });
  });
});

describe.each(COMMON_ROUTES)('from %s', (_, input) => {
  const readsAsBuiltIn = (text) => expect(loads(input(text))).toBeSameData(JSON.parse(text));

  test.each(['0', '0.5', '""', '"é"', '"thirteen long"', '[]', '{}', '[[0]]', '{"":0}'])(
    'windows full of %s',
    (item) =>
      readsAsBuiltIn(`[${`${item},`.repeat(Math.ceil((2.2 * WINDOW) / (item.length + 1)))}null]`),
  );

  test('tokens longer than a window', () => {
    const long = 'x'.repeat(3 * WINDOW);
    readsAsBuiltIn(`{"${long}":"${long}é","${long}€":["${'\\n'.repeat(2 * WINDOW)}","${long}🚀"]}`);
  });

  test('objects that stay open keep repeated, numeric and special keys right', () => {
    const gap = ' '.repeat(WINDOW);
    readsAsBuiltIn(`{"b":1,"2":1,"__proto__":[${gap}1],"a"${gap}:2,"b":${gap}3,"1":{${gap}}}`);
  });

  test('each depth around the limit of recursion', () => {
    const inner = '{"a":[0.5,1.5],"b":"text","c":{}}';
    readsAsBuiltIn(
      `[${times(140, (depth) => nestedText(depth, `1,${inner},2`.slice(depth ? 0 : 2)))}]`,
    );
    readsAsBuiltIn(
      `[${times(140, (depth) => `${'{"x":1,"a":'.repeat(depth)}${inner}${',"z":2}'.repeat(depth)}`)}]`,
    );
  });
});

describe('writing', () => {
  const mixed = { a: [1, 0.5, 'é', null, true, [], {}], gone: undefined, b: { c: 'text' } };

  test('may be suspended at any place in a record', () => {
    const records = times(2500, () => mixed);
    for (let shift = 0; shift < 24; shift++) {
      const value = [times(shift, () => 0), records];
      expect(stringify(value, null, shift % 2)).toBeSameText(
        JSON.stringify(value, null, shift % 2),
      );
    }
  });

  test.each([
    [0],
    [0.5],
    [''],
    ['\0'],
    [[]],
    [{}],
    [[[0]]],
    [{ a: undefined }],
    [-1.2345678901234567e-100],
  ])('tapes full of %j', (item) => {
    const value = times(50_000, () => item);
    expect(dumpb(value).toString()).toBeSameText(JSON.stringify(value));
  });

  test('each depth around the limit of recursion', () => {
    const value = times(140, (depth) => [
      nested(depth, mixed, (inner) => [1, inner, 2]),
      nested(depth, mixed, (inner) => ({ x: 1, inner, z: 2 })),
    ]);
    expect(dumps(value, { ensure_ascii: false })).toBeSameText(JSON.stringify(value));
    expect(stringify(value, null, 1)).toBeSameText(JSON.stringify(value, null, 1));
  });
});
