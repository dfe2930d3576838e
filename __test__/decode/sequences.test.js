// The options lines, multiple_values and on_error.
const fc = require('fast-check');
const { JSONDecodeError, iterfind, iterload, load, loadAsync, loads } = require('../../index.js');
const { collect } = require('../io/helpers.js');
const { thrownBy } = require('../support/matchers.js');
const {
  damagedText,
  documents,
  finiteNumber,
  sample,
  wellFormedText,
} = require('../support/random.js');
const { chunksOf, tryLoads } = require('../support/reading.js');
const { ROUTES, WINDOW, times } = require('../support/routes.js');
const { sourceConstant } = require('../support/source.js');

const goodText = documents(wellFormedText, finiteNumber).map((value) => JSON.stringify(value));

/** The items of an iterator, with `[lineno, colno, pos]` wherever `on_error` was called. */
async function eventsOf(iterate) {
  const events = [];
  const on_error = ({ lineno, colno, pos }) => events.push([lineno, colno, pos]);
  for await (const item of iterate({ lines: true, on_error })) events.push({ item });
  return events;
}

test('with lines, each function that reads a whole returns an array', async () => {
  const text = '{"a":1}\r\n\n  \n[2]\n3';
  const expected = [{ a: 1 }, [2], 3];
  expect(loads(text, { lines: true })).toEqual(expected);
  expect(load({ read: () => text }, { lines: true })).toEqual(expected);
  expect(await loadAsync([text], { lines: true })).toEqual(expected);
  expect(loads('', { lines: true })).toEqual([]);
  expect(tryLoads(text, { lines: true, max_bytes: 10 }).code).toBe('ERR_UJSON_MAX_BYTES');
});

test.each([
  [{ lines: true, multiple_values: true }, /lines and multiple_values/],
  [{ multiple_values: true, at: '' }, /at and multiple_values/],
  [{ lines: true, at: '/a' }, /at and lines/],
  [{ on_error() {} }, /on_error.*lines/],
  [{ multiple_values: true, on_error() {} }, /on_error.*lines/],
  [{ lines: true, on_error: 1 }, /on_error/],
])('%j is a TypeError', (options, message) => {
  expect(() => iterload(['1'], options)).toThrow(TypeError);
  expect(() => iterload(['1'], options)).toThrow(message);
});

describe('multiple_values', () => {
  const options = { multiple_values: true };

  test.each([
    ['{"a":\n1}{"a":2}[3]"4""5"', [{ a: 1 }, { a: 2 }, [3], '4', '5']],
    ['\x1e1\n\x1e\x1e[2]\n', [1, [2]]],
    [
      'true false null 12 true -1.5 NaN -Infinity 7',
      [true, false, null, 12, true, -1.5, NaN, -Infinity, 7],
    ],
    [' \n', []],
  ])('%j, cut anywhere on every route', async (text, expected) => {
    for (const [, encode] of ROUTES) {
      expect(loads(encode(text), options)).toEqual(expected);
      expect(await collect(iterload(chunksOf(encode(text), 1), options))).toEqual(expected);
    }
  });

  test.each(['1,2', '[1\x1e]', 'trueish', '007', '1.2.3', '[truefalse]', '{}]'])(
    '%j is refused',
    (text) => {
      expect(tryLoads(text, options).code).toBe('ERR_UJSON_SYNTAX');
    },
  );

  test('windows that are full of literals', () => {
    expect(loads('null '.repeat(WINDOW), options)).toBeSameData(times(WINDOW, () => null));
  });
});

describe('on_error', () => {
  test('each line is read as it is by itself, in order, on every route and in any chunks', async () => {
    const line = fc.oneof(goodText, damagedText).map((text) => ` ${text.replaceAll('\n', ' ')}`);
    for (const [index, lines] of sample(fc.array(line, { maxLength: 6 }), 250).entries()) {
      const [, encode] = ROUTES[index % ROUTES.length];
      let start = 0;
      const expected = lines.flatMap((text, number) => {
        const input = encode(`${text}\n`);
        const { value, code, colno, pos } = tryLoads(input, { lines: true });
        start += input.length;
        return code
          ? [[number + 1, colno, start - input.length + pos]]
          : value.map((item) => ({ item }));
      });
      const input = encode(lines.map((text) => `${text}\n`).join(''));
      for (const chunks of [[input], chunksOf(input, index % 10 === 0 ? 1 : 19)]) {
        expect(await eventsOf((options) => iterload(chunks, options))).toBeSameData(expected);
      }
    }
  });

  test.each([
    ['ENCODING', '"\xff\xfe" \xc3', {}],
    ['ENCODING', '"\xe2\x82', { strict: false }],
    ['SYNTAX', '[1] x \xff', {}],
    ['DEPTH', '[[[1]]]', { max_depth: 2 }],
    ['INT_DIGITS', '[123]', { max_int_digits: 2 }],
    ['MAX_BYTES', '[1,2,3,4]', { max_bytes: 8 }],
    ['DUPLICATE_KEY', '{"a":1,"a":2}', { duplicate_keys: 'error' }],
    ['PROTO_KEY', '{"b":{"__proto__":1}}', { proto_keys: 'error', pick: ['$.a'] }],
  ])('gets ERR_UJSON_%s for %j, and reading goes on', async (code, bad, options) => {
    const bytes = Buffer.from(`${bad}\n{"a":1}\n${bad}\n"\xc3\xa9"\n${bad}`, 'latin1');
    for (const size of [1, 5, 100]) {
      const errors = [];
      const on_error = (error) => errors.push(error);
      const items = iterload(chunksOf(bytes, size), { ...options, lines: true, on_error });
      expect(await collect(items)).toEqual([{ a: 1 }, 'é']);
      expect(errors[0]).toBeInstanceOf(JSONDecodeError);
      expect(errors.map((error) => [error.code, error.lineno])).toEqual(
        [1, 3, 5].map((lineno) => [`ERR_UJSON_${code}`, lineno]),
      );
    }
  });

  test('goes on after malformed UTF-32, with the right positions', async () => {
    const bytes = Buffer.from(
      Uint32Array.of(0x31, 0x0a, 0x110000, 0xd800, 0x0a, 0x78, 0x0a, 0x32).buffer,
    );
    const events = await eventsOf((options) => iterload([bytes], options));
    expect(events).toEqual([{ item: 1 }, [2, 1, 8], [3, 1, 20], { item: 2 }]);
  });

  test.each([
    ['a word', 'x'.repeat(3 * WINDOW), 0],
    ['digits and letters', '0a'.repeat(2 * WINDOW), 1],
    ['an array', `[${'1,'.repeat(2 * WINDOW)}]`, 4 * WINDOW],
    ['text after a value', `[1]${' '.repeat(WINDOW)}x${'"'.repeat(WINDOW)}`, 3 + WINDOW],
  ])('skips %s that is longer than a window', async (_, bad, pos) => {
    const events = await eventsOf((options) => iterload([`1\n${bad}\n2`], options));
    expect(events).toEqual([{ item: 1 }, [2, pos + 1, pos + 2], { item: 2 }]);
  });

  test('windows that are full of bad lines', () => {
    let count = 0;
    const on_error = (error) => expect(error.lineno).toBe(2 * count++ + 1);
    const lines = WINDOW / 8;
    expect(loads('{"a":[1,\n7\n'.repeat(lines), { lines: true, on_error })).toEqual(
      times(lines, () => 7),
    );
    expect(count).toBe(lines);
  });

  test('is called in order with hooks, and may use the library', () => {
    const events = [];
    const note = (what) => events.push(loads(`["${what}", "a string that is not short"]`)[0]);
    const parse_int = (digits) => (note(digits), Number(digits));
    const on_error = (error) => note(`line ${error.lineno}`);
    const text = '[1]\nx\n[2,"the last long string"]';
    expect(loads(text, { lines: true, parse_int, on_error })).toEqual([
      [1],
      [2, 'the last long string'],
    ]);
    expect(events).toEqual(['1', 'line 2', '2']);
  });

  test('what it throws ends the reading', async () => {
    const stop = new Error('enough');
    const options = {
      lines: true,
      on_error: jest.fn(() => {
        throw stop;
      }),
    };
    expect(thrownBy(() => loads('1\nx\ny\n2', options))).toBe(stop);
    const items = iterload(['1\nx\ny\n2'], options);
    expect(await items.next()).toEqual({ done: false, value: 1 });
    await expect(items.next()).rejects.toBe(stop);
    expect(options.on_error).toHaveBeenCalledTimes(2);
  });

  test('a bad line gives iterfind no matches, unless it has too many to hold back', async () => {
    const valuesOf = async (text, size) => {
      const events = await eventsOf((options) => iterfind(chunksOf(text, size), '$[*]', options));
      return events.map((event) => event.item?.value ?? 'bad');
    };
    const most = sourceConstant('src/decode/matches.ts', 'MOST_MATCHES_HELD');
    for (const size of [1, 100]) {
      expect(await valuesOf('[1]\n[2,x\n[3] x\n[4]', size)).toEqual([1, 'bad', 'bad', 4]);
    }
    for (const size of [1000, WINDOW]) {
      expect(await valuesOf(`[${'0,'.repeat(most)}x`, size)).toEqual(['bad']);
      expect(await valuesOf(`[${'0,'.repeat(most + 1)}x`, size)).toHaveLength(most + 2);
    }
  });
});
