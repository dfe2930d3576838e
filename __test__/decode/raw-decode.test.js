const fc = require('fast-check');
const { raw_decode } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { describeWithPython } = require('../support/needs.js');
const { askPython } = require('../support/python.js');
const {
  damagedText,
  documents,
  finiteNumber,
  sample,
  wellFormedText,
} = require('../support/random.js');
const { COMMON_ROUTES, ROUTES, WINDOW, times } = require('../support/routes.js');

describeWithPython('beside CPython', () => {
  test('gives the same value and end, or fails too', () => {
    const piece = fc.constantFrom(...'0129-+.eE ,]x"\né', 'true', 'null', 'NaN', 'Infinity', '```');
    const junk = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(''));
    const whole = documents(wellFormedText, finiteNumber).map((value) => JSON.stringify(value));
    const parts = fc.tuple(wellFormedText, fc.oneof(whole, damagedText, junk), junk);
    const cases = sample(parts, 1000).map(([before, middle, after]) => [before, middle + after]);
    // CPython counts in characters and skips no white space, so it gives the text that it has read.
    const source = `
def answer(before, rest):
    text = before + rest
    try: end = json.JSONDecoder().raw_decode(text, len(text) - len(rest.lstrip(' \\t\\r\\n')))[1]
    except json.JSONDecodeError: return None
    return text[len(before):end]`;
    const answers = askPython(source, cases);
    const words = { NaN, Infinity, '-Infinity': -Infinity };
    cases.forEach(([before, rest], index) => {
      const read = answers[index];
      for (const [, encode] of COMMON_ROUTES) {
        const options = { start: encode(`>${before}`).length, big_ints: 'number' };
        const decode = () => raw_decode(encode(`>${before}${rest}`), options);
        if (read === null) {
          expect([rest, thrownBy(decode).name]).toEqual([rest, 'JSONDecodeError']);
        } else {
          const value = words[read.trim()] ?? JSON.parse(read);
          expect(decode()).toBeSameData([value, encode(`>${before}${read}`).length], rest);
        }
      }
    });
    expect(answers.filter((read) => read !== null).length).toBeGreaterThan(cases.length / 3);
  });
});

describe.each(ROUTES)('from %s', (_, encode) => {
  test.each(['', '\ufeff'])('values of every length are read one after another', (mark) => {
    const values = [
      ...times(30, (n) => 'é'.repeat(240 + n)),
      [1],
      25,
      times(WINDOW, () => 1),
      null,
    ];
    const input = encode(`${mark}${values.map((value) => JSON.stringify(value)).join(' ')}`);
    const found = [];
    for (let start = 0, value; start < input.length; found.push(value)) {
      [value, start] = raw_decode(input, { start });
    }
    expect(found).toEqual(values);
  });

  test('an error is placed in the whole input', () => {
    const before = 'one\ntwo 🚀 ';
    const placeOf = (rest) =>
      thrownBy(() => raw_decode(encode(before + rest), { start: encode(before).length }));
    expect(placeOf('[1 x')).toMatchObject({
      pos: encode(`${before}[1 `).length,
      lineno: 2,
      colno: 10,
    });
    expect(placeOf('[\n x')).toMatchObject({ lineno: 3, colno: 2 });
    expect(placeOf('')).toMatchObject({ code: 'ERR_UJSON_TRUNCATED', lineno: 2, colno: 7 });
  });
});

test('a number is the same wherever a piece of input ends in it', () => {
  for (let spaces = 245; spaces < 260; spaces++) {
    expect(raw_decode(`${' '.repeat(spaces)}12.5e+x`)).toEqual([12.5, spaces + 4]);
  }
});

test('what follows need not be text', () => {
  expect(raw_decode(Buffer.from('[1]\xff\0', 'latin1'))).toEqual([[1], 3]);
  expect(raw_decode(Buffer.from('n=7\0\0\0'), { start: 2 })).toEqual([7, 3]);
});

test('the other options apply to the value alone', () => {
  const text = `{"a":1,"b":[2]} ${'['.repeat(2000)}`;
  expect(raw_decode(text, { max_bytes: 15, max_depth: 2, pick: ['$.a'] })).toEqual([{ a: 1 }, 15]);
  expect(thrownBy(() => raw_decode(text, { max_bytes: 14 })).code).toBe('ERR_UJSON_MAX_BYTES');
  expect(raw_decode('/**/ [1,] /*', { allow_comments: true, allow_trailing_commas: true })).toEqual(
    [[1], 9],
  );
  expect(raw_decode('> [1, "a', { start: 1, allow_partial: true })).toEqual([[1], 8]);
  expect(raw_decode('1 2', { parse_int: (digits) => raw_decode(`[${digits}]  `) })).toEqual([
    [[1], 3],
    1,
  ]);
});

test.each([
  [{ start: -1 }, RangeError, /start/],
  [{ start: 2 }, RangeError, /start/],
  [{ start: '0' }, TypeError, /start/],
  [{ lines: true }, TypeError, /raw_decode.*lines/],
  [{ multiple_values: true }, TypeError, /raw_decode.*multiple_values/],
])('%j is refused', (options, kind, message) => {
  expect(() => raw_decode('1', options)).toThrow(kind);
  expect(() => raw_decode('1', options)).toThrow(message);
});
