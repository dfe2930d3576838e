// Hot shapes get compiled code. Whatever then comes their way must fare as it does in a process
// that may not compile, which takes the plain loops that the other tests hold to their references.
process.env.UJSON_NAPI_WRITER = 'portable';
const { RAW_JSON_FLAGS, runIsolated } = require('../support/isolated.js');
const { HOT_ITEMS, HOT_OBJECTS } = require('./support.js');

function expectSameWithoutCompiling(scenario, input) {
  const [compiled, plain] = ['--no-disallow', '--disallow'].map((ban) =>
    runIsolated(scenario, {
      input,
      flags: [`${ban}-code-generation-from-strings`, ...RAW_JSON_FLAGS],
    }),
  );
  expect(plain.length).toBeGreaterThan(100);
  expect(compiled.filter((outcome, index) => outcome !== plain[index]).slice(0, 5)).toEqual(
    plain.filter((outcome, index) => outcome !== compiled[index]).slice(0, 5),
  );
}

/** Runs in the child: the text or error, and the user code called, for odd values among usual ones. */
function writeOddAmongUsual(
  { dumps, float, raw, stringify },
  { hotObjects, hotItems, isDropIn, hasDefault, ...options },
) {
  const mayCompile = !process.execArgv.includes('--disallow-code-generation-from-strings');
  let compiled = 0;
  globalThis.Function = new Proxy(Function, {
    construct: (target, args) => (compiled++, new target(...args)),
  });
  let log = [];
  const noting = (name, result) => (key) => (log.push(`${name} ${typeof key}`), result);
  if (hasDefault) options.default = noting('default', 'replaced');
  const write = isDropIn ? (value) => stringify(value) : (value) => dumps(value, options);

  const point = (base = {}) => Object.assign(base, { y: 1, x: 2 });
  const hiding = (object, key, get) => Object.defineProperty(object, key, { get });
  const loop = (container, key) => Object.assign(container, { [key]: container });
  const usuals = [1, 0.5, 'text', true, null, point(), [1], [0.5], ['text'], [point()]];
  const oddKinds = [
    usuals,
    [-0, 2 ** 31, 2 ** 53, NaN, -Infinity, 2n ** 64n, '\ud800', 'é'.repeat(40_000)],
    [undefined, Symbol('s'), () => {}, Object.assign(() => {}, { toJSON: noting('toJSON', 1) })],
    [float(1), raw('1.50'), JSON.rawJSON('1.50'), new Date(0), {}, [], Array(2), [[[[1]]]]],
    [new Map([[1, 2]]), new Set([1]), /x/, new Error('x'), Object(1), Object('')].map(point),
    [Buffer.from('a'), Buffer.alloc(0), Float64Array.of(1), new Int8Array(0), []].map(point),
    [null, {}, { toJSON: noting('toJSON', 1) }, { toDict: noting('toDict', {}) }].map((base) =>
      point(Object.create(base)),
    ),
  ];
  const odds = [
    ...oddKinds.flat(),
    point(Object.create({ __json__: noting('__json__', '1') })),
    point(Object.create({ toDict: noting('toDict', {}), toJSON: noting('toJSON', 1) })),
    point(Object.create({ inherited: 1 })),
    hiding(point(), 'toJSON', noting('get toJSON', noting('toJSON', point()))),
    point(Object.create(hiding({}, 'toJSON', noting('get inherited toJSON')))),
    point(Object.setPrototypeOf(Object(true), Object.prototype)),
    hiding([1], 'toJSON', noting('get toJSON', noting('toJSON'))),
    Object.defineProperty(point(), 'x', { get: noting('get x', 3) }),
    Object.defineProperty([1], 0, { get: noting('get 0', 3) }),
    Object.setPrototypeOf([1], null),
    { x: 2, y: 1 },
    { y: 1 },
    { y: undefined, x: undefined },
    { ...point(), z: 3 },
    new Proxy(point(), {}),
    new Proxy([1], { get: (list, key) => (log.push(`get ${String(key)}`), list[key]) }),
    loop(point(), 'x'),
    loop([1], 0),
  ];

  return usuals.flatMap((usual, kind) => {
    const rows = (...values) => ({
      [`members${kind}`]: values.map((value) => ({ [`key${kind}`]: value, after: 1 })),
      [`items${kind}`]: values,
    });
    const [warm, before] = [rows(...Array(hotItems).fill(usual)), compiled];
    for (let round = 0; round < 4 * hotObjects; round++) write(rows(usual));
    for (let round = 0; round < 4; round++) write(warm);
    if (mayCompile && compiled < before + 3) throw new Error(`Usual value ${kind} got no walkers`);
    return odds.flatMap((odd, index) =>
      Object.keys(rows()).map((place) => {
        const value = { ...rows(usual), [place]: rows(usual, usual, odd, usual)[place] };
        log = [];
        let outcome;
        try {
          outcome = write(value);
        } catch (error) {
          outcome = `${error.name} ${error.code} ${error.path}`;
        }
        return `odd value ${index} in ${place}: ${log}: ${outcome.length} ${outcome.slice(-150)}`;
      }),
    );
  });
}

test.each([
  {},
  { isDropIn: true },
  { dialect: 'canonical' },
  { hasDefault: true, sort_keys: true, indent: 1 },
  { allow_nan: false, reject_bytes: false, max_depth: 5, double_precision: 2 },
])('writing with %j', (options) =>
  expectSameWithoutCompiling(writeOddAmongUsual, {
    hotObjects: HOT_OBJECTS,
    hotItems: HOT_ITEMS,
    ...options,
  }),
);

/** Runs in the child: what is read for each kind of value, in a shape compiled for each kind. */
function readOddAmongUsual({ loads }, options) {
  const { inspect } = require('node:util');
  const texts = [
    ['1', '-0', '0.5', '1e400', 'NaN', '4294967296', '9007199254740993', '9'.repeat(30)],
    ['null', 'true', '""', '"short"', '"a string of some length"', '"€"', '"\\ud800"'],
    ['[]', '[1]', '[0.5,1.5]', '[1,0.5,"s"]', '{}', '{"a":1}', '{"a":1,"a":2}', '{"0":1}'],
    ['{"__proto__":1}', '{"constructor":{"prototype":1}}', '{"constructor":1}', '[[[[1]]]]'],
  ].flat();
  return texts.flatMap((usual, kind) => {
    const row = (text) => `{"key${kind}":${text},"after":1}`;
    loads(`[${Array(1000).fill(row(usual))}]`);
    return texts.map((odd) => {
      try {
        return inspect(loads(`[${row(odd)},${row(odd)}]`, options), { depth: null });
      } catch (error) {
        return `${row(odd)}: ${error.message}`;
      }
    });
  });
}

test.each([
  {},
  { big_ints: 'string', proto_keys: 'remove' },
  {
    big_ints: 'number',
    allow_nan: false,
    proto_keys: 'error',
    duplicate_keys: 'error',
    max_depth: 4,
  },
])('reading with %j', (options) => expectSameWithoutCompiling(readOddAmongUsual, options));

test('after a flood of hot shapes has used up all room for code, a new one still gets some', () => {
  function floodThenSettle({ dumps, loads }, hotObjects) {
    let sources = [];
    globalThis.Function = new Proxy(Function, {
      construct: (target, args) => (sources.push(args.at(-1)), new target(...args)),
    });
    const rows = (key, count) => Array(count).fill({ [key]: 1 });
    const jobs = {
      read: (key, count) => loads(JSON.stringify(rows(key, count))),
      write: (key, count) => dumps(rows(key, count)),
    };
    return Object.values(jobs).map((job) => {
      // Floods until a shape gets no code.
      let shapes = 0;
      do {
        sources = [];
        job(`flood${shapes++}`, hotObjects + 100);
      } while (sources.length > 0 && shapes < 20_000);
      const isCompiled = () => sources.some((source) => source.includes('ordinary'));
      for (let round = 0; round < 200 && !isCompiled(); round++) job('ordinary', 10_000);
      return { isBounded: shapes > 100 && shapes < 20_000, recovers: isCompiled() };
    });
  }
  const flags = ['--no-disallow-code-generation-from-strings'];
  const outcome = { isBounded: true, recovers: true };
  expect(runIsolated(floodThenSettle, { flags, input: HOT_OBJECTS })).toEqual([outcome, outcome]);
});
