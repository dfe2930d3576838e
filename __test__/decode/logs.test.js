// Sequences as logs really have them: with holes, prefixes, cut records and files joined together.
const { iterfind, iterload, loadAsync, loads } = require('../../index.js');
const { collect } = require('../io/helpers.js');
const { chunksOf, faultOf, tryLoads } = require('../support/reading.js');
const { BYTE_ROUTES, ROUTES, WINDOW, times } = require('../support/routes.js');

/** The items of an iterator, and then its error's code and position if it has one. */
async function eventsOf(chunks, options) {
  const events = [];
  try {
    for await (const item of iterload(chunks, options)) events.push(item);
  } catch (error) {
    events.push(`${faultOf(error).code} at ${error.pos}`);
  }
  return events;
}

/** The same for JSON Lines, with each bad line's number and text in its place. */
async function linesOf(chunks) {
  const events = [];
  const on_error = ({ lineno, line }) => events.push(`${lineno}: ${line}`);
  for await (const item of iterload(chunks, { lines: true, on_error })) events.push(item);
  return events;
}

const cuts = (input) => [[input], chunksOf(input, 1), chunksOf(input, 3)];

describe('zeros in the first line of JSON Lines', () => {
  const rest = '\n{"a":2}\n[3]\n';
  const firstLines = [1, 2, 3, 4, 5, 8, 100].flatMap((count) => {
    const hole = '\0'.repeat(count);
    return [`${hole}{"a":1}`, `${hole}{"é":1}`, hole, `{${hole}"a":1}`];
  });

  test.each(firstLines)('%j spoils that line only', async (first) => {
    for (const chunks of cuts(Buffer.from(first + rest))) {
      expect(await linesOf(chunks)).toEqual([`1: ${first}`, { a: 2 }, [3]]);
    }
  });

  test('so does a hole that is longer than a window', async () => {
    const [bad, ...good] = await linesOf([Buffer.from('\0'.repeat(3 * WINDOW) + rest)]);
    expect([bad.length, good]).toEqual(['1: '.length + 65_536, [{ a: 2 }, [3]]]);
  });

  test.each(['{"a":1}', '"中"', '"🚀"', '1', '""'])(
    '%s is still told in each encoding',
    async (first) => {
      for (const [, encode] of BYTE_ROUTES) {
        for (const chunks of cuts(encode(first + rest))) {
          expect(await linesOf(chunks)).toEqual([JSON.parse(first), { a: 2 }, [3]]);
        }
      }
    },
  );
});

describe('with multiple_values', () => {
  const options = { multiple_values: true };

  test.each([
    ['2024-12-24 {"a":1}', 4],
    ['12:30:45 {"a":1}', 2],
    ['10.0.0.1 {"a":1}', 4],
    ['24/12/2024', 2],
    ['1,000', 1],
    ['truefalse', 4],
    ['null1', 4],
    ['1null', 1],
    ['NaN-1', 3],
    ['12€', 2],
  ])('no part of %j is taken for a value', async (text, pos) => {
    for (const chunks of cuts(text)) {
      expect(await eventsOf(chunks, options)).toEqual([`ERR_UJSON_SYNTAX at ${pos}`]);
    }
  });

  test('white space, a separator, a bracket, a quote, a comment or the end may follow a word', () => {
    const text = '1 2\t3\r4\n5\x1e6[7]8{}9"a"true[]null/**/10';
    const expected = [1, 2, 3, 4, 5, 6, [7], 8, {}, 9, 'a', true, [], null, 10];
    expect(loads(text, { ...options, allow_comments: true })).toEqual(expected);
  });

  // RFC 7464, section 2.4.
  test.each([
    ['\x1e12\x1e345\n\x1e67', ['ERR_UJSON_TRUNCATED at 1']],
    ['\x1e345\n\x1e67', [345, 'ERR_UJSON_TRUNCATED at 6']],
    ['\x1e[1]\x1e-1.5e3\x1e2\n', [[1], 'ERR_UJSON_TRUNCATED at 5']],
    ['1\n\x1e12\x1e345\n', [1, 'ERR_UJSON_TRUNCATED at 3']],
    ['{}\x1e[2]\n\x1e3.5\x1e', [{}, [2], 'ERR_UJSON_TRUNCATED at 8']],
    ['1\n\x1e12\n\x1etrue\x1e2 3', [1, 12, true, 2, 3]],
    ['\x1e12 \x1e"a"\x1e[3]\x1etrue', [12, 'a', [3], true]],
  ])('in the sequence %j, a number needs white space after it', async (text, expected) => {
    for (const chunks of cuts(text)) expect(await eventsOf(chunks, options)).toEqual(expected);
  });

  test('allow_partial keeps a number that the input ends in, and no other cut one', () => {
    const partial = { ...options, allow_partial: true };
    expect(loads('\x1e345\n\x1e67', partial)).toEqual([345, 67]);
    expect(tryLoads('\x1e12\x1e345\n', partial).code).toBe('ERR_UJSON_TRUNCATED');
  });
});

describe('files with byte-order marks, joined', () => {
  const text = ['{"a":1}\n', '', '[2]\r\n3\n', '"four"'].map((file) => `\ufeff${file}`).join('');

  test.each([{ lines: true }, { multiple_values: true }])('are read with %j', async (options) => {
    for (const [, encode] of ROUTES) {
      for (const chunks of cuts(encode(text))) {
        expect(await eventsOf(chunks, options)).toEqual([{ a: 1 }, [2], 3, 'four']);
      }
    }
  });

  test('but a mark in a document, or a second one before a lone document, is refused', () => {
    expect(tryLoads('1\n[\ufeff2]', { lines: true }).pos).toBe(3);
    expect(tryLoads('\ufeff\ufeff1').pos).toBe(1);
  });
});

test.each(['[1,2,3,/**/]', '[1,2,3,//\n]', '[0.5,-1,/* , */ ]', '{"a":[1,2,/**/]}'])(
  'the trailing comma in %j is found however the text is cut',
  async (text) => {
    const pos = text.indexOf(',/');
    for (const chunks of cuts(text)) {
      await expect(loadAsync(chunks, { allow_comments: true })).rejects.toMatchObject({ pos });
    }
  },
);

test('the limit on long keys of one length is for each document', async () => {
  const text = times(300, (index) => `{"${`${index}`.padEnd(17_000, '-')}":${index}}\n`).join('');
  for (const options of [{ lines: true }, { multiple_values: true }]) {
    expect(loads(text, options)).toHaveLength(300);
    expect(await collect(iterfind([text], '$.other', options))).toEqual([]);
  }
});
