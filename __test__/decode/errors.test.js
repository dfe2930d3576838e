const { JSONDecodeError, iterload, loads, parse, raw } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { describeWithPython } = require('../support/needs.js');
const { askPython } = require('../support/python.js');
const { damagedText, sample } = require('../support/random.js');
const { tryLoads } = require('../support/reading.js');
const { sourceConstant } = require('../support/source.js');
const { COMMON_ROUTES, ROUTES, WINDOW, times } = require('../support/routes.js');

test('JSONDecodeError is a SyntaxError that says what and where', () => {
  const error = thrownBy(() => loads('{"a": oops}'));
  expect(error).toBeInstanceOf(JSONDecodeError);
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error).toMatchObject({ name: 'JSONDecodeError', code: 'ERR_UJSON_SYNTAX' });
  expect(error).toMatchObject({ pos: 6, lineno: 1, colno: 7, msg: expect.stringMatching(/\w/) });
  expect(error.message).toMatch(error.msg);
  expect(error.message).toMatch(/line 1,? column 7/);
  expect(error.stack).toMatch(/^JSONDecodeError: /);
});

// In these tables ^ marks the place of the error, which is where CPython 3.13 puts it.
const SYNTAX = [
  '1 ^2',
  '[]^]',
  '[1^,]',
  '[1^, ]',
  '[1 ^2]',
  '[^,1]',
  '[1,^,2]',
  '[1^}',
  '^]',
  '0^1',
  '{"a":1^,}',
  '{"a" ^1}',
  '{^1:2}',
  '{"a":^}',
  '{"a":1 ^"b":2}',
  '{"a":1^]',
  '{"a":1,^b:2}',
  '[1^.]',
  '[0^07]',
  '[^-]',
  '[^.5]',
  '[^+1]',
  '[^--1]',
  '[1^e]',
  '[1^e+]',
  '[0^x10]',
  '[1.5^.5]',
  '[^tru]',
  '[true^e]',
  '[^nan]',
  '[^-NaN]',
  '[^+Infinity]',
  '[^Inf]',
  '[^-Inf]',
  '[^undefined]',
  '"^\\x41"',
  '"\\^u12"',
  '"\\^u12g4"',
  '"\\ud83d\\^u12"',
  '"^\\é"',
  '"a^\n"',
  '["ab^\0"]',
  '{"^":1}',
  '[^\f]',
  '[^\xA0]',
  '[^\u2028]',
  '[^﻿]',
  '[1]^\0',
  '[^ı]',
  '[1^Ĭ2]',
  '[\n"é🚀",\r\n "漢🚀", ^x]',
  '\n\n^x',
];
const TRUNCATED = [
  '^',
  ' \n^',
  '[^',
  '[1^',
  '[1,^',
  '{^',
  '{"a"^',
  '{"a":^',
  '{"a":1,^',
  '^tru',
  '[^-',
  '[^-Inf',
  '^"abc',
  '[\n"é", ^"abc\\',
  '{^"a',
  '[1^.',
  '[1^e+',
];

function placeOf(before, input) {
  const lines = before.split('\n');
  return { pos: input(before).length, lineno: lines.length, colno: [...lines.at(-1)].length + 1 };
}

describe.each(ROUTES)('from %s', (_, input) => {
  function check(marked, code) {
    const [before, after] = marked.split('^');
    const { pos, lineno, colno, ...error } = thrownBy(() => loads(input(before + after)));
    const label = JSON.stringify(marked.slice(-40));
    expect([label, error.code, { pos, lineno, colno }]).toEqual([
      label,
      code,
      placeOf(before, input),
    ]);
  }

  test('bad syntax is placed', () => {
    for (const marked of SYNTAX) check(marked, 'ERR_UJSON_SYNTAX');
  });

  test('cut-off input is placed', () => {
    for (const marked of TRUNCATED) check(marked, 'ERR_UJSON_TRUNCATED');
  });

  test('lines and columns are counted through many windows', () => {
    const lines = '"é🚀",\n'.repeat(30_000);
    check(`[${lines}${'"€🚀",'.repeat(30_000)}^x]`, 'ERR_UJSON_SYNTAX');
    check(`[${lines}1^,${' \n'.repeat(WINDOW)}]`, 'ERR_UJSON_SYNTAX');
    check(`[${lines} ^"${'é'.repeat(3 * WINDOW)}`, 'ERR_UJSON_TRUNCATED');
  });

  test('a control character is found at every offset of a vector', () => {
    times(70, (offset) =>
      check(`"${'a'.repeat(offset)}^\x1f${'z'.repeat(40)}"`, 'ERR_UJSON_SYNTAX'),
    );
  });

  test('a byte-order mark counts in pos', () => {
    expect(thrownBy(() => loads(input('\ufeff[x]'))).pos).toBe(input('\ufeff[').length);
  });
});

describe.each(COMMON_ROUTES)('the message for %s names the slip', (_, input) => {
  test.each([
    ['[1,]', /trailing comma/i],
    ['{"a":1,\n}', /trailing comma/i],
    ['// note\n1', /comment/i],
    ['[1, /* note */ 2]', /comment/i],
    ['{"a":1 // note\n}', /comment/i],
    ['{/* note */}', /comment/i],
    ['{} // note', /comment/i],
    ["['a']", /double quotes/i],
    ["{'a':1}", /single quote/i],
    ['{“a”:1}', /curly/i],
    ['[‘a’]', /curly/i],
    ['[True]', /Python.*true/],
    ['{"a":False}', /Python.*false/],
    ['None', /Python.*null/],
    ['<!DOCTYPE html><html>', /HTML/],
    ['\n<html lang="en">', /HTML/],
    ['{"a":1}\n{"a":2}\n', /JSON Lines.*lines/],
    ['', /empty/i],
    ['{"a":[1,2', /cut off|cut-off|truncated/i],
    ['["abc', /cut off|cut-off|truncated/i],
  ])('%j: %p', (text, cure) => {
    expect(thrownBy(() => loads(input(text))).message).toMatch(cure);
  });
});

describe('a refusal names the option that cures it', () => {
  test.each([
    ['[1,]', 'allow_trailing_commas', true],
    ['[1] // note', 'allow_comments', true],
    ['[1, 2', 'allow_partial', true],
    ['[tr', 'allow_partial', true],
    ['["ab', 'allow_partial', true],
    ['1\n2', 'lines', true],
    ['{\n}\n{\n}', 'multiple_values', true],
    ['{}{}', 'multiple_values', true],
    ['\x1e{}', 'multiple_values', true],
    ['007', 'strict', false],
    ['"\t"', 'strict', false],
  ])('%j: %s', (text, name, value) => {
    expect(tryLoads(text).msg).toMatch(`${name}: ${value}`);
    expect(tryLoads(text, { [name]: value })).toHaveProperty('value');
    expect(thrownBy(() => parse(text)).message).toMatch(`loads option ${name}`);
    expect(thrownBy(() => raw(text)).message).not.toMatch(name);
  });

  test('a pretty-printed document read as lines may be one document', () => {
    for (const text of ['[\n  1\n]', '\n{"a":\r\n1}']) {
      expect(tryLoads(text, { lines: true }).msg).toMatch(/one document.*leave out lines/);
    }
    for (const text of ['1\n[\n', '["a\n']) {
      expect(tryLoads(text, { lines: true }).msg).not.toMatch('one document');
    }
  });

  test('an object given to iterload points to iterfind', async () => {
    await expect(iterload(['{"a":1}']).next()).rejects.toThrow('iterfind');
  });

  test('errors have no further fields', () => {
    const fields = Object.keys(thrownBy(() => loads('[1,]')));
    expect(fields.toSorted()).toEqual(['code', 'colno', 'lineno', 'msg', 'pos']);
  });
});

test('nothing in a key can break the line of a message', () => {
  const key = JSON.stringify('a\n\u2028\x85\x1b"\ud800');
  const { msg } = tryLoads(`{${key}:1,${key}:2}`, { duplicate_keys: 'error' });
  expect(msg).toMatch(/^Duplicate key "a[ -~]+$/);
});

describe('keys so long that V8 hashes them by their length', () => {
  const source = 'crates/core/src/decode/keys/long_keys.rs';
  const length = sourceConstant(source, 'LONGEST_HASHED_KEY') + 1;
  const most = sourceConstant(source, 'MOST_OF_ONE_LENGTH');
  /** They differ at their starts, so that V8 can compare them quickly. */
  const keyOf = (index, size, fill) => `"${`k${index}`.padEnd(size - 1, '-')}${fill}"`;
  const objectOf = (keys) => `{"a":{${keys.map((key) => `${key}:0`)}}}`;

  test.each(['x', '€', '\\n'])('too many that end in %s are refused, built or not', (fill) => {
    const keys = times(most + 1, (index) => keyOf(index, length, fill));
    const text = objectOf(keys);
    const expected = { code: 'ERR_UJSON_TOO_LARGE', pos: text.lastIndexOf(keys[most]) };
    expect(tryLoads(text)).toMatchObject({ ...expected, msg: expect.stringMatching(`${most}`) });
    expect(tryLoads(text, { pick: [] })).toMatchObject(expected);
  });

  test('repeated ones, shorter ones and ones of different lengths are read', () => {
    for (const make of [
      (index) => keyOf(index % most, length, 'x'),
      (index) => keyOf(index, length - 1, '€'),
      (index) => keyOf(index, length + index, 'x'),
    ]) {
      const keys = times(most + 2, make);
      expect(Object.keys(loads(objectOf(keys)).a)).toHaveLength(new Set(keys).size);
    }
  });
});

describe('malformed text is never repaired', () => {
  const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

  test.each([
    '80',
    'e9',
    'ff',
    'c3c3',
    'c0af',
    'e282',
    'e080af',
    'eda080',
    'f09f9a',
    'f08fbfbf',
    'f4908080',
  ])('the UTF-8 bytes %s', (hex) => {
    const starts = ['["', '{"', '["é\\n', ...times(70, (offset) => `["${'a'.repeat(offset)}`)];
    const edges = times(8, (back) => `["${'a'.repeat(WINDOW - back)}`);
    for (const start of [...starts, ...edges]) {
      const bytes = join(start, Buffer.from(hex, 'hex'), start[0] === '{' ? '":1}' : '"]');
      const error = thrownBy(() => loads(bytes, { strict: start.length % 2 === 0 }));
      expect(error).toMatchObject({ code: 'ERR_UJSON_ENCODING', ...placeOf(start, Buffer.from) });
      expect(error.message).toMatch('UTF-8');
    }
  });

  test('Latin-1 bytes do not match a key that was learnt from a string', () => {
    expect(loads('[{"clé":1},{"clé":1}]')).toEqual([{ clé: 1 }, { clé: 1 }]);
    const error = thrownBy(() => loads(Buffer.from('[{"clé":1}]', 'latin1')));
    expect(error).toMatchObject({ code: 'ERR_UJSON_ENCODING', pos: 5 });
  });

  test.each([
    ['outside a string', '5b e9 5d'],
    ['half a UTF-16 unit', '5b00 5d00 20'],
    ['part of a UTF-32 unit', '31000000 2000'],
    ['UTF-32 past U+10FFFF', '22000000 00001100 22000000'],
  ])('%s', (_, hex) => {
    const error = thrownBy(() => loads(Buffer.from(hex.replaceAll(' ', ''), 'hex')));
    expect(error.code).toMatch(/^ERR_UJSON_(ENCODING|TRUNCATED)$/);
  });
});

describeWithPython('beside CPython', () => {
  test('damaged documents are refused alike, at the same line and column', () => {
    // Before 3.13 CPython put a trailing comma's error at the bracket after it. It also finds fault
    // with a \u escape that ends the input, where this library reports the unfinished string.
    const source = `
def answer(text):
    try: json.loads(text)
    except json.JSONDecodeError as error:
        pos, before = error.pos, text[:error.pos].rstrip()
        closer = {'Expecting value': ']', 'Expecting property name enclosed in double quotes': '}'}
        if text[pos:pos + 1] == closer.get(error.msg) and before.endswith(','): pos = len(before) - 1
        if 'uXXXX' in error.msg and pos + 5 >= len(text): return 'anywhere'
        moved = json.JSONDecodeError('', text, pos)
        return [moved.lineno, moved.colno]`;
    const texts = sample(damagedText, 2000);
    const places = askPython(
      source,
      texts.map((text) => [text]),
    );
    texts.forEach((text, index) => {
      for (const input of [text, Buffer.from(text)]) {
        if (places[index] === null) {
          expect(loads(input, { big_ints: 'number' })).toBeSameData(JSON.parse(text));
          continue;
        }
        const { lineno, colno } = thrownBy(() => loads(input));
        if (places[index] !== 'anywhere') expect([lineno, colno]).toBeSameData(places[index], text);
      }
    });
  });
});
