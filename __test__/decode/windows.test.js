// Input is scanned, and values are walked, a window at a time. Nothing may depend on where one ends.
const { dumpb, dumps, loadAsync, loads, stringify } = require('../..');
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

/** How much of an input the scanner really takes first. */
async function firstWindowOf(input) {
  let first;
  await loadAsync([input], { on_progress: (done) => (first ??= done) });
  return first;
}

test('loads takes its first window where these tests cut', () => {
  // The hook runs between two windows, so it can change only the digit that is in the second.
  const bytes = Buffer.from(`[0.5,${' '.repeat(WINDOW - 6)}11]`);
  const parse_float = () => bytes.fill('2', WINDOW - 1, WINDOW + 1) && null;
  expect(loads(bytes, { parse_float })).toEqual([null, 12]);
});

describe.each(ROUTES)('from %s', (_, input) => {
  const unit = input(' ').length;
  let edge;
  beforeAll(async () => {
    edge = await firstWindowOf(input(`${' '.repeat(2 * WINDOW)}0`));
  });

  /** Gives `check` inputs that end in `text`, padded so that a window ends at each place in it. */
  function acrossEdges(before, text, check) {
    const size = input(text).length;
    const cuts = new Set();
    for (let back = 0; back <= size / unit + 2; back++) {
      const length = WINDOW / unit - back;
      const whole = padded(before, length, text);
      cuts.add(edge - (whole.length - size));
      check(whole, length);
    }
    const uncut = times(size / unit, (place) => place * unit).filter((place) => !cuts.has(place));
    expect(uncut).toEqual([]);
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
    acrossEdges('', text, (whole, length) => {
      expect(loads(whole, options)).toBeSameData(value, `after ${length}`);
    });
  });

  test.each([
    ['[1,/* a* */2, // b\n]', { allow_comments: true, allow_trailing_commas: true }, [1, 2]],
    ['true null 12 -3{}', { multiple_values: true }, [true, null, 12, -3, {}]],
    ['1\n[2,x]\n3 4\n5', { lines: true, on_error() {} }, [1, 5]],
    ['{"a":[1,{"b":"c\\u00e', { allow_partial: 'trailing-strings' }, { a: [1, { b: 'c' }] }],
    [
      NARROW_TOKENS,
      { pick: ['$.key[4]', '$.*.é'] },
      { key: [null, null, null, null, -1.5e10], 'k\n': { é: 'a longer string ÿ' } },
    ],
  ])('%j under %j may be cut anywhere', (text, options, value) => {
    acrossEdges('', text, (whole, length) => {
      expect(loads(whole, options)).toBeSameData(value, `after ${length}`);
    });
  });

  test('so may the end of a long string', () => {
    const tail = '\\\\\\"é\\ud83d\\ude80🚀';
    const unescaped = JSON.parse(`"${tail}"`);
    acrossEdges('"', `${tail}"`, (whole, length) => {
      expect(loads(whole)).toBeSameText(' '.repeat(length) + unescaped);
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
    acrossEdges('', text, (whole, length) => {
      const error = thrownBy(() => loads(whole));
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
