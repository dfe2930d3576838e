const fc = require('fast-check');
const { dumps, iterpartial, loads } = require('../..');
const { runIsolated } = require('../support/isolated.js');
require('../support/matchers.js');
const { pathChoices, pathsFor, spell } = require('../support/paths.js');
const {
  anyNumber,
  bigInteger,
  damagedText,
  documents,
  finiteNumber,
  sample,
  wellFormedText,
} = require('../support/random.js');
const { chunksOf, faultOf, tryLoads } = require('../support/reading.js');
const { ROUTES, WINDOW, nestedText } = require('../support/routes.js');
const { useFolder } = require('./helpers.js');

/** Each stage as text, and then the code of the error if there is one. */
async function stagesOf(chunks, options) {
  const stages = [];
  try {
    for await (const value of iterpartial(chunks, options)) stages.push(JSON.stringify(value));
  } catch (error) {
    stages.push(faultOf(error).code);
  }
  return stages;
}

async function lastOf(chunks, options) {
  let value;
  try {
    for await (value of iterpartial(chunks, options));
  } catch (error) {
    return faultOf(error);
  }
  return { value };
}

/** Runs in a child, since jsonriver is an ES module. */
async function stagesOfJsonriver(_, lists) {
  const { parse } = await import('jsonriver');
  const all = [];
  for (const chunks of lists) {
    const stream = (async function* () {
      yield* chunks;
    })();
    const stages = [];
    for await (const value of parse(stream)) stages.push(JSON.stringify(value));
    all.push(stages);
  }
  require('node:fs').writeFileSync(process.env.STAGES, JSON.stringify(all));
  return true;
}

const folder = useFolder();

test('every stage is one that jsonriver shows, in its order', async () => {
  const texts = sample(documents(wellFormedText, finiteNumber), 250)
    .map((value, index) => JSON.stringify(value, null, index % 2))
    .filter((text) => text.length < 1000);
  const input = texts.map((text) => [...text]);
  runIsolated(stagesOfJsonriver, { input, env: { STAGES: folder.path('stages.json') } });
  const references = JSON.parse(folder.read('stages.json'));
  for (const [index, text] of texts.entries()) {
    const reference = references[index].filter((stage, at, all) => stage !== all[at - 1]);
    expect(await stagesOf(input[index], { big_ints: 'number' })).toBeSameData(reference, text);
    const chunks = chunksOf(ROUTES[index % ROUTES.length][1](` ${text}`), 1 + (index % 13));
    const stages = await stagesOf(chunks, { big_ints: 'number' });
    expect(stages).toBeSameData(
      reference.filter((stage) => stages.includes(stage)),
      text,
    );
    expect(stages.at(-1)).toBe(reference.at(-1));
  }
});

test('the last value is what loads gives, under other options too', async () => {
  const cases = sample(
    fc.tuple(documents(wellFormedText, anyNumber, bigInteger), pathChoices),
    500,
  );
  for (const [index, [value, choices]] of cases.entries()) {
    const text = dumps(value, { ensure_ascii: index % 2 === 0 });
    const paths = pathsFor(value, choices).map(spell);
    const options = [
      {},
      { pick: paths },
      { parse_at: Object.fromEntries(paths.map((path) => [path, (source) => [source]])) },
      { parse_float: String, proto_keys: 'remove' },
      { duplicate_keys: 'error', big_ints: 'string' },
    ][index % 5];
    expect(await lastOf(chunksOf(text, 1 + (index % 11)), options)).toBeSameData(
      tryLoads(text, options),
      text,
    );
  }
});

/** An error does not offer the options that `iterpartial` refuses. */
const apartFromWords = (outcome) => ({ ...outcome, msg: undefined });

test('damage gives the error of loads, and with allow_partial a cut gives its value', async () => {
  for (const [index, text] of sample(damagedText, 500).entries()) {
    const chunks = chunksOf(text, 1 + (index % 7));
    expect(apartFromWords(await lastOf(chunks))).toBeSameData(apartFromWords(tryLoads(text)), text);
    const expected = tryLoads(text, { allow_partial: 'trailing-strings' });
    const found = await lastOf(chunks, { allow_partial: true });
    expect(apartFromWords(found)).toBeSameData(apartFromWords(expected), text);
  }
});

test('a stage comes after each chunk that adds to the value, and after no other', async () => {
  const chunks = [
    '{"na',
    'me":',
    ' "A',
    '\\ud83d',
    '\\ude80',
    '"',
    ',"n":1',
    '2',
    ',"ok":tr',
    'ue',
    '}',
    ' ',
  ];
  expect(await stagesOf(chunks)).toEqual([
    '{}',
    '{"name":"A"}',
    '{"name":"A🚀"}',
    '{"name":"A🚀","n":12}',
    '{"name":"A🚀","n":12,"ok":true}',
  ]);
  expect(await stagesOf(['1', '2'])).toEqual(['12']);
  expect(await stagesOf([`[${'0,'.repeat(2 * WINDOW)}`, '0]'])).toHaveLength(2);
});

test('it is one value, grown in place', async () => {
  const seen = new Set();
  for await (const value of iterpartial(['{"a":[', '1,', '2]', ',"b":3}']))
    seen.add(value).add(value.a);
  expect([...seen]).toEqual([{ a: [1, 2], b: 3 }, [1, 2]]);
});

test('an early end is an error, unless allow_partial keeps what was shown', async () => {
  expect(await stagesOf(['["ab'])).toEqual(['["ab"]', 'ERR_UJSON_TRUNCATED']);
  expect(await stagesOf(['["ab'], { allow_partial: true })).toEqual(['["ab"]']);
  expect(await stagesOf([])).toEqual(['ERR_UJSON_TRUNCATED']);
});

test('a string for parse_at is not shown until it is whole', async () => {
  const parse_at = { '$.at': (text) => text.length };
  expect(await stagesOf(['{"at":"20', '26"}'], { parse_at })).toEqual(['{}', '{"at":4}']);
  expect(await stagesOf(['{"at":"20'], { parse_at, allow_partial: true })).toEqual(['{}']);
});

test.each([
  ['[[[1]]]', { max_depth: 2 }, '[[]]', 'ERR_UJSON_DEPTH'],
  ['["abcdef"]', { max_bytes: 4 }, '["ab"]', 'ERR_UJSON_MAX_BYTES'],
  ['[1,12345]', { max_int_digits: 4 }, '[1]', 'ERR_UJSON_INT_DIGITS'],
  ['{"a":1,"a":"x"}', { duplicate_keys: 'error' }, '{"a":1}', 'ERR_UJSON_DUPLICATE_KEY'],
  ['{"__proto__":{"a":1}}', { proto_keys: 'error' }, '{}', 'ERR_UJSON_PROTO_KEY'],
])('in %s, %j holds before a value is shown', async (text, options, ...ending) => {
  expect((await stagesOf([...text], options)).slice(-2)).toEqual(ending);
});

test.each([1, 5, 22, 1000])(
  'what proto_keys removes is never shown, in chunks of %i',
  async (size) => {
    const options = { proto_keys: 'remove' };
    const bad =
      '{"__proto__":{"x":"1"},"constructor":{"x":"1","prototype":{}},"__proto__":"xx","a":1}';
    const stages = await stagesOf(chunksOf(bad, size), options);
    expect(stages.filter((stage) => stage !== '{}')).toEqual(['{"a":1}']);
    for (const text of [
      '{"constructor":{"x":[1]},"a":{"constructor":["prototype"]}}',
      '{"constructor":1,"a":2,"constructor":{"prototype":1}}',
      '{"constructor":{"prototype":1},"a":2,"constructor":"x"}',
    ]) {
      expect(await lastOf(chunksOf(text, size), options)).toEqual({ value: loads(text, options) });
    }
  },
);

test('a repeated key takes the place of the first, and any depth is read', async () => {
  expect(await stagesOf(['{"a":[1],"a":"', 'x"}'])).toEqual(['{"a":""}', '{"a":"x"}']);
  const chunks = chunksOf(nestedText(50_000), 1000);
  let { value } = await lastOf(chunks, { max_depth: Infinity });
  let depth = 0;
  for (; value; value = value[0]) depth++;
  expect(depth).toBe(50_000);
});

test('leaving the loop closes the source, and so does an abort', async () => {
  let closed = 0;
  async function* endless() {
    try {
      for (yield '['; ;) yield '0,';
    } finally {
      closed++;
    }
  }
  for await (const value of iterpartial(endless())) if (value.length > 2) break;
  const controller = new AbortController();
  const stages = iterpartial(endless(), { signal: controller.signal });
  await stages.next();
  controller.abort('enough');
  await expect(stages.next()).rejects.toBe('enough');
  expect(closed).toBe(2);
});

test.each([
  ['object_hook', (object) => object],
  ['object_pairs_hook', (pairs) => pairs],
  ['lines', true],
  ['multiple_values', true],
  ['on_error', () => {}],
])('%s is refused by name', (name, value) => {
  expect(() => iterpartial([], { [name]: value })).toThrow(name);
});
