// Seeded values full of getters, proxies and hooks. Cold, hot and without code generation, a call
// must give the same result and run the same user code in the same order.
process.env.UJSON_NAPI_WRITER = 'portable';
const { dumps } = require('../../index.js');
const { RAW_JSON_FLAGS, runIsolated } = require('../support/isolated.js');
const { HOT_ROWS, expectingLoopFor, freshKey } = require('./support.js');

/** Runs in the child: what each value gives before and after its shapes have been made hot. */
function writeColdThenHot({ dumps, float, raw, stringify }, { seed, hotRows, options }) {
  let state;
  let log;
  const below = (count) => (state = (state * 48271) % 2147483647) % count;
  const pick = (list) => list[below(list.length)];
  const noted = (name, result) => (log.push(name), result);

  const SHAPES = [['id', 'name'], ['id', 'name', 'child'], ['list', 'child', 'ratio'], ['only']];
  const USUAL = {
    id: 1,
    name: 'n',
    ratio: 0.5,
    only: null,
    list: [1],
    child: { id: 1, name: 'n' },
  };
  const LEAVES = [1, -0, 0.5, NaN, 'é', '\ud800', true, null, undefined, 2n ** 64n, () => {}];
  const TRAPS = Object.getOwnPropertyNames(Reflect).filter((name) => name !== 'apply');
  const traced = (target, at) => {
    const trap =
      (name) =>
      (...args) =>
        noted(`${name} ${at} ${String(args[1])}`, Reflect[name](...args));
    return new Proxy(target, Object.fromEntries(TRAPS.map((name) => [name, trap(name)])));
  };
  const withGetter = (object, key, at, result, enumerable = false) =>
    Object.defineProperty(object, key, {
      enumerable,
      configurable: true,
      get: () => noted(`getter ${at} ${String(key)}`, result),
    });
  const inheriting = (object, prototype) => Object.setPrototypeOf(object, prototype);
  class Marked {}

  const TWISTS = [
    traced,
    (value, at) => inheriting(value, traced({}, `${at} prototype`)),
    (value, at) => withGetter(value, 'toJSON', at, undefined),
    (value, at) => withGetter(value, 'toJSON', at, (key) => noted(`toJSON ${key}`, { only: 1 })),
    (value, at) => withGetter(value, Symbol.toStringTag, at, 'Tagged'),
    (value, at) => withGetter(value, Symbol.iterator, at, () => [1].values()),
    (value, at) => inheriting(value, withGetter(new Marked(), 'toJSON', at, undefined)),
    (value, at) =>
      inheriting(
        value,
        withGetter({}, 'toDict', at, () => ({ only: at })),
      ),
    (value, at) => traced(inheriting(value, { toDict: () => ({ only: 2 }) }), at),
    (value) => inheriting(value, null),
    (value) => inheriting(Object.assign(Object(true), value), Object.prototype),
    (value) => Object.assign(new Map([[1, 2]]), value),
    (value) => Object.assign(value, { [Object.keys(value).at(-1)]: value }),
    (value) =>
      Object.assign(value, { [Object.keys(value)[0]]: { toJSON: () => delete value.child } }),
    () => pick([float(1), raw('1.0'), JSON.rawJSON('1.0'), new Date(0), {}]),
  ];

  function container(keys, at, depth, object = {}) {
    for (const key of keys) {
      const item = member(key, `${at}/${key}`, depth + 1);
      if (below(3) === 0) withGetter(object, key, at, item, true);
      else object[key] = item;
    }
    const isTwisted = below(3) === 0;
    if (!isTwisted) return object;
    try {
      return pick(TWISTS)(object, at);
    } catch {
      // A twist cannot assign to a getter.
      return object;
    }
  }
  function member(key, at, depth) {
    if (depth > 3 || below(8) === 0) return pick(LEAVES);
    if (key === 'list') return container([0, 1], at, depth, []);
    if (key === 'child' || typeof key === 'number') return container(pick(SHAPES), at, depth);
    return USUAL[key];
  }

  const { api, hasHook, ...given } = options;
  const hook = (...args) => noted(`hook ${typeof args[0]}`, args.at(-1));
  if (hasHook) Object.assign(given, { default: hook, passthrough: [Marked] });
  const writeOurs = (value) =>
    api === 'stringify' ? stringify(value, hasHook ? hook : undefined) : dumps(value, given);
  const outcomes = (write) =>
    Array.from({ length: 400 }, (_, index) => {
      [state, log] = [seed * 7919 + index * 104729, []];
      const value = [container(pick(SHAPES), '', 0)];
      log = [];
      try {
        return `${index}: ${write(value)} after ${log}`;
      } catch (error) {
        return `${index}: ${error.name} ${error.code} ${error.path} after ${log}`;
      }
    });

  let compiled = 0;
  globalThis.Function = new Proxy(Function, {
    construct: (target, args) => (compiled++, new target(...args)),
  });
  const cold = outcomes(writeOurs);
  const compiledWhenCold = compiled;
  const usualRows = SHAPES.map((keys) => Object.fromEntries(keys.map((key) => [key, USUAL[key]])));
  for (const row of usualRows) writeOurs(Array(hotRows).fill(row));
  const compiledWhenHot = compiled - compiledWhenCold;
  return { cold, hot: outcomes(writeOurs), compiledWhenHot, shapes: SHAPES.length };
}

test.each([
  {},
  { hasHook: true, iterable_as_array: true, sort_keys: true },
  { dialect: 'canonical', bigint_as_string: true },
  { api: 'stringify' },
  { api: 'stringify', hasHook: true },
])('with %j', (options) => {
  const input = { seed: Number(process.env.UJSON_TEST_SEED ?? 1), hotRows: HOT_ROWS, options };
  const [compiling, plain] = ['--no-disallow', '--disallow'].map((ban) =>
    runIsolated(writeColdThenHot, {
      input,
      flags: [`${ban}-code-generation-from-strings`, ...RAW_JSON_FLAGS],
    }),
  );
  expect(compiling.compiledWhenHot).toBeGreaterThanOrEqual(compiling.shapes);
  expect(plain.cold.filter((outcome) => outcome.includes('ownKeys')).length).toBeGreaterThan(10);
  for (const outcomes of [plain.hot, compiling.cold, compiling.hot])
    expect(outcomes).toEqual(plain.cold);
});

test.each([
  ['toDict', () => ({ by: 'toDict' })],
  ['__json__', () => '{"by":"__json__"}'],
])('a proxy that throws at unknown properties has its %s used among hot objects', (name, hook) => {
  const key = freshKey();
  const target = Object.assign(Object.create({ toDict: undefined, [name]: hook }), { [key]: 1 });
  const strict = new Proxy(target, {
    get(_, property) {
      if (!(property in target)) throw new Error(`No property ${String(property)}`);
      return target[property];
    },
  });
  const rows = [...Array(HOT_ROWS).fill({ [key]: 1 }), strict];
  expect(JSON.parse(expectingLoopFor(key, () => dumps(rows))).at(-1)).toEqual({ by: name });
});
