const fc = require('fast-check');
const { iterfind, iterload, iterpartial, load, loadAsync, loads, raw_decode } = require('../..');
const { collect } = require('../io/helpers.js');
const { thrownBy } = require('../support/matchers.js');
const { ANY, pathChoices, pathsFor, referencePick, spell } = require('../support/paths.js');
const {
  anyNumber,
  bigInteger,
  documents,
  sample,
  wellFormedText,
} = require('../support/random.js');
const { chunksOf, tryLoads } = require('../support/reading.js');
const { HOT, ROUTES, WINDOW, times } = require('../support/routes.js');

const isContainer = (value) => typeof value === 'object' && value !== null;
const isInteger = (value) => typeof value === 'bigint' || Number.isSafeInteger(value);

/** A float is spelled as `String` would not, so that only its source can be given to a converter. */
function spellNumber(number) {
  if (Object.is(number, -0)) return '-0';
  if (isInteger(number) || !Number.isFinite(number)) return `${number}`;
  return number.toExponential().replace(/e([+-])/, 'E$10');
}

function write(value) {
  if (Array.isArray(value)) return `[${value.map(write)}]`;
  if (typeof value === 'number' || typeof value === 'bigint') return spellNumber(value);
  if (!isContainer(value)) return JSON.stringify(value);
  const member = ([key, item]) => `${JSON.stringify(key)}: ${write(item)}`;
  return `{${Object.entries(value).map(member)}}`;
}

/** What `options` make of a value, by plain recursion. */
function model(value, paths, options, way = []) {
  const inner = (item, step) => model(item, paths, options, [...way, step]);
  if (Array.isArray(value)) return value.map(inner);
  if (isContainer(value)) {
    const pairs = Object.entries(value).map(([key, item]) => [key, inner(item, key)]);
    return (options.object_hook ?? ((object) => object))(Object.fromEntries(pairs));
  }
  const isNumber = typeof value === 'bigint' || Number.isFinite(value);
  if (!isNumber && typeof value !== 'string') return value;
  const text = isNumber ? spellNumber(value) : value;
  const path = paths.find(
    (steps) =>
      steps.length === way.length && steps.every((step, i) => step === ANY || step === way[i]),
  );
  if (path) return options.parse_at[spell(path)](text);
  const hook = isNumber && (isInteger(value) ? options.parse_int : options.parse_float);
  return hook ? hook(text) : value;
}

/** Hooks that mark their results, and note their calls in `log`. */
function optionsFor(paths, hasHooks, log) {
  const marking = (name) => (text) => (log.push(`${name} ${text}`), `<${name} ${text}>`);
  const parse_at = Object.fromEntries(paths.map((path) => [spell(path), marking(spell(path))]));
  if (!hasHooks) return { parse_at };
  const object_hook = (object) => (log.push('object'), { wrapped: object });
  return { parse_at, parse_int: marking('int'), parse_float: marking('float'), object_hook };
}

test('agrees with a plain model, with pick, lines, hooks and chunks', async () => {
  const values = documents(wellFormedText, anyNumber, bigInteger);
  const cases = sample(fc.tuple(values, pathChoices, pathChoices), 900);
  let converted = 0;
  for (const [index, [value, toParse, toPick]] of cases.entries()) {
    // Every start of a path is a path too, so that many end on a leaf.
    const starts = pathsFor(value, toParse).flatMap((path) =>
      times(path.length + 1, (n) => path.slice(0, n)),
    );
    const paths = starts.filter((_, place) => (place + index) % 4 > 0);
    const picks = index % 3 === 0 ? pathsFor(value, toPick) : undefined;
    const [hasHooks, lines] = [index % 2 === 0, index % 5 === 0];
    const text = lines ? `${write(value)}\n${write(value)}` : ` ${write(value)}`;
    const input = ROUTES[index % ROUTES.length][1](text);
    const label = `${paths.map(spell)} and ${picks?.map(spell)} in ${text}`;

    const calls = [];
    const kept = picks ? referencePick(value, picks) : value;
    const one = () => model(kept, paths, optionsFor(paths, hasHooks, calls));
    const expected = lines ? [one(), one()] : one();
    for (const read of [
      loads,
      (all, options) => loadAsync(chunksOf(all, 1 + (index % 29)), options),
    ]) {
      const log = [];
      const options = { ...optionsFor(paths, hasHooks, log), pick: picks?.map(spell), lines };
      expect(await read(input, options)).toBeSameData(expected, label);
      expect(log).toBeSameData(calls, label);
    }
    converted += calls.filter((call) => call.startsWith('$')).length;
  }
  expect(converted).toBeGreaterThan(cases.length / 2);
});

test('works in every function that reads, and $ is each item', async () => {
  const parse_at = { '$.id': BigInt };
  const row = { id: 7n, n: 7 };
  const text = '{"id":7,"n":7}';
  expect(load({ read: () => text }, { parse_at })).toEqual(row);
  expect(raw_decode(`${text}...`, { parse_at })).toEqual([row, text.length]);
  expect(await collect(iterpartial([text], { parse_at }))).toEqual([row]);
  expect(await collect(iterload([`{"id":[${text}]}`], { parse_at, at: '/id' }))).toEqual([row]);
  expect(await collect(iterfind([`{"id":${text}}`], '$.id', { parse_at }))).toEqual([
    { path: ['id'], value: row },
  ]);
});

test('holds for hot shapes and across windows', () => {
  const rows = times(4 * HOT, (id) => ({ id, note: id === 9 ? 'é'.repeat(2 * WINDOW) : 'x' }));
  const parse_at = { '$[*].id': BigInt, '$[*].note': (text) => text.length };
  const expected = rows.map(({ id, note }) => ({ id: BigInt(id), note: note.length }));
  expect(loads(JSON.stringify(rows), { parse_at })).toEqual(expected);
});

test('goes after the limits, and before big_ints', () => {
  const parse_at = { '$[0]': String };
  expect(tryLoads('[12345]', { parse_at, max_int_digits: 4 }).code).toBe('ERR_UJSON_INT_DIGITS');
  const text = '[9007199254740993,9007199254740993]';
  expect(loads(text, { parse_at, big_ints: 'number' })).toEqual(['9007199254740993', 2 ** 53]);
});

test('a converter may use the library, and what it throws arrives unchanged', () => {
  const nested = { '$[*]': (text) => loads(text, { parse_at: { '$.a': BigInt } }) };
  expect(loads('["{\\"a\\":1}","[2]"]', { parse_at: nested })).toEqual([{ a: 1n }, [2]]);
  const failure = new Error('no');
  const fail = () => {
    throw failure;
  };
  expect(thrownBy(() => loads('1', { parse_at: { $: fail } }))).toBe(failure);
});

test('a change to the option is seen by the next call', () => {
  const options = { parse_at: { '$[0]': String } };
  expect(loads('[1,2]', options)).toEqual(['1', 2]);
  options.parse_at['$[0]'] = BigInt;
  expect(loads('[1,2]', options)).toEqual([1n, 2]);
  options.parse_at['$[1]'] = String;
  expect(loads('[1,2]', options)).toEqual([1n, '2']);
});

test.each([
  [['$.id'], /parse_at must be a plain object/],
  [new Map([['$.id', BigInt]]), /parse_at must be a plain object/],
  [{ '$.id': 'BigInt' }, /function for \$\.id, not a string/],
  [{ id: BigInt }, /path id is not supported/],
])('%p is refused', (parse_at, message) => {
  expect(() => loads('1', { parse_at })).toThrow(message);
});
