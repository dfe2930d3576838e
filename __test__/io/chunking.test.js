// Wherever the input is cut, the result is that of loads: its value, or its error and position.
const fc = require('fast-check');
const { iterload, loadAsync, loads } = require('../..');
const { collect, collectUntilError, cutAt, cutEvery } = require('./helpers');

const RUNS = { seed: 4, numRuns: 1500 };

const space = fc.constantFrom('', '', '', ' ', '\n', '\r\n\t');
const number = fc.oneof(
  fc.double().map(String),
  fc.integer().map(String),
  fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n }).map(String),
  fc.constantFrom('-0', '2e-3', '1E+400', '0.10000000000000000000000001'),
);
const piece = fc.oneof(
  fc.constantFrom('a', 'plain text of some length', 'é', '€', '🚀', '__proto__', '\ufeff'),
  fc.constantFrom('\\n', '\\"', '\\\\', '\\u00f1', '\\ud83d\\ude80', '\\ud83d', '\\ude80'),
);
const string = fc.array(piece, { maxLength: 6 }).map((pieces) => `"${pieces.join('')}"`);
const spaced = (text) => fc.tuple(space, text, space).map((parts) => parts.join(''));
const { json, array } = fc.letrec((tie) => ({
  json: spaced(
    fc.oneof(
      { maxDepth: 4 },
      fc.oneof(number, string, fc.constantFrom('true', 'false', 'null')),
      tie('array'),
      tie('object'),
    ),
  ),
  array: fc.array(tie('json'), { maxLength: 5 }).map((items) => `[${items}]`),
  object: fc
    .array(fc.tuple(spaced(string), tie('json')), { maxLength: 5 })
    .map((members) => `{${members.map((member) => member.join(':'))}}`),
}));

const slip = fc.constantFrom('', ',', '"', "'", '\\', '}', ']', '//', 'True', '\n', '-', '.', '“');
const damaged = fc
  .tuple(json, fc.nat(), fc.constantFrom(0, 1, Infinity), slip)
  .map(([text, place, removed, inserted]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + inserted + text.slice(at + removed);
  });

const forms = fc.constantFrom(
  (text) => text,
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
);
const options = fc.constantFrom(
  undefined,
  { strict: false, big_ints: 'string' },
  { duplicate_keys: 'error', proto_keys: 'error', allow_nan: false },
  { max_depth: 2, max_int_digits: 20 },
  { parse_float: String, parse_int: String, object_pairs_hook: (pairs) => pairs },
);
// Each chunk costs several promises, which are slow in Jest, so only a stretch of a long input is
// cut at every byte.
const STRETCH = 100;
const cutter = fc.oneof(
  fc.nat().map((place) => (input) => {
    const length = Math.min(STRETCH, input.length);
    const start = place % (input.length - length + 1);
    const offsets = Array.from({ length }, (_, index) => start + index);
    return cutAt(input, offsets);
  }),
  fc.array(fc.nat(), { minLength: 1 }).map((places) => (input) => {
    const offsets = places.map((place) => place % (input.length + 1));
    return cutAt(input, offsets);
  }),
);

async function outcomeOf(read) {
  try {
    return { value: await read() };
  } catch ({ name, code, pos, lineno, colno }) {
    return { name, code, pos, lineno, colno };
  }
}

test.each([
  ['valid', json],
  ['damaged', damaged],
])('loadAsync of %s documents, cut at random', async (_, texts) => {
  const property = fc.asyncProperty(
    texts,
    forms,
    options,
    cutter,
    async (text, form, given, cut) => {
      const input = form(text);
      const expected = await outcomeOf(() => loads(input, given));
      expect(await outcomeOf(() => loadAsync(cut(input), given))).toEqual(expected);
    },
  );
  await fc.assert(property, RUNS);
});

test('iterload of an array between other values, cut at random', async () => {
  const property = fc.asyncProperty(json, array, json, cutter, async (before, rows, after, cut) => {
    const input = Buffer.from(`{"x":${before},"data":[${before},${rows}],"y":${after}}`);
    expect(await collect(iterload(cut(input), { at: '/data/1' }))).toEqual(loads(rows));
  });
  await fc.assert(property, RUNS);
});

test('iterload finds the fault that loads finds, in what it passes over', async () => {
  const property = fc.asyncProperty(damaged, cutter, async (skipped, cut) => {
    const input = Buffer.from(`{"rows":[1],"skipped":${skipped}}`);
    const expected = await outcomeOf(() => loads(input).rows);
    expect(await outcomeOf(() => collect(iterload(cut(input), { at: '/rows' })))).toEqual(expected);
  });
  await fc.assert(property, RUNS);
});

test('iterload of JSON Lines, cut at random', async () => {
  const line = json.map((text) => text.replace(/[\r\n]/g, ''));
  const ending = fc.constantFrom('\n', '\r\n', '\n\n', '\r\n \r\n');
  const property = fc.asyncProperty(fc.array(line), ending, cutter, async (lines, end, cut) => {
    const chunks = cut(Buffer.from(lines.join(end)));
    const items = lines.map((text) => loads(text));
    expect(await collectUntilError(iterload(chunks, { lines: true }))).toEqual({ items });
  });
  await fc.assert(property, { ...RUNS, numRuns: 500 });
});

test('a character, an escape and a number, cut at every byte', async () => {
  const bytes = Buffer.from('["€\\u00f1",2e-3]');
  for (let offset = 0; offset <= bytes.length; offset++) {
    expect(await loadAsync(cutAt(bytes, [offset]))).toEqual(['€ñ', 0.002]);
  }
});

test('long tokens spread over thousands of chunks', async () => {
  const text = `["${'é\\n'.repeat(300_000)}",0.${'3'.repeat(300_000)}${' '.repeat(300_000)}]`;
  expect(await loadAsync(cutEvery(Buffer.from(text), 61))).toEqual(JSON.parse(text));
});

test('the owner of a chunk may fill it again', async () => {
  const value = [{ key: 'a string that is longer than the chunk', n: 123456789.125 }, 'é€🚀'];
  function* refilled() {
    const chunk = Buffer.alloc(5);
    for (const part of cutEvery(Buffer.from(JSON.stringify(value)), 5)) {
      yield chunk.subarray(0, part.copy(chunk));
      chunk.fill('#');
    }
  }
  expect(await loadAsync(refilled())).toEqual(value);
  expect(await collect(iterload(refilled()))).toEqual(value);
});

describe('a source that mixes strings and bytes', () => {
  const [euroStart, euroEnd] = cutAt(Buffer.from('€'), [1]);

  test.each([
    [['["', euroStart, euroEnd, '🚀"]']],
    [[Buffer.from('["€'), '\ud83d', '\ude80', Buffer.from('"]')]],
    [['', Buffer.from('["'), euroStart, '', euroEnd, '🚀"]']],
  ])('is read: %p', async (chunks) => {
    expect(await loadAsync(chunks)).toEqual(['€🚀']);
  });

  test.each([
    [['"', Buffer.from([0xff]), '"'], /not UTF-8/],
    [['"', euroStart, '"'], /not UTF-8/],
    [['1', euroStart], /not UTF-8/],
    [[Buffer.from('"'), '\ude80"'], /lone surrogate/],
    [[Buffer.from('"'), '\ud83d', Buffer.from('"')], /lone surrogate/],
  ])('is never repaired: %p', async (chunks, message) => {
    await expect(loadAsync(chunks)).rejects.toThrow(message);
  });
});
