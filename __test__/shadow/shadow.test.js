const { dumpb, dumps, loads, shadow, stringify } = require('../..');
const { runIsolated } = require('../support/isolated.js');
const { thrownBy } = require('../support/matchers.js');
const { nested } = require('../support/routes.js');

const settle = () => new Promise((resolve) => setImmediate(resolve));
const throwing = (error) => () => {
  throw error;
};

function watched(control, candidate, options) {
  const reports = [];
  const run = shadow(control, candidate, { ...options, on_mismatch: (m) => reports.push(m) });
  return { run, reports };
}

/** Where `shadow` says that two results differ; null if it finds that they match. */
function place(a, b, compare) {
  const { run, reports } = watched(
    () => a,
    () => b,
    { compare },
  );
  run();
  expect(run.stats).toMatchObject({ compared: 1, mismatches: reports.length });
  return reports.length === 0 ? null : (reports[0].offset ?? reports[0].path);
}

describe('the caller', () => {
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const endless = () => endless();
  const CANDIDATES = [
    ['differs', () => 'other'],
    ['throws', throwing(new Error('candidate'))],
    ['throws undefined', throwing(undefined)],
    ['rejects', () => Promise.reject(new Error('candidate'))],
    ['never settles', () => new Promise(() => {})],
    ['overflows the stack', endless],
    ['returns a revoked proxy', () => revoked.proxy],
    ['returns what cannot be read', () => new Proxy({}, { ownKeys: throwing(new Error('keys')) })],
  ];

  test.each(CANDIDATES)(
    "gets the control's outcome when the candidate %s",
    async (_, candidate) => {
      const [value, error] = [{ a: 1 }, new Error('control')];
      const options = { compare: 'value', on_mismatch: throwing(new Error('reporter')) };
      expect(shadow(() => value, candidate, options)()).toBe(value);
      expect(thrownBy(shadow(throwing(error), candidate, options))).toBe(error);
      const promise = Promise.resolve(value);
      expect(shadow(() => promise, candidate, options)()).toBe(promise);
      await expect(shadow(() => Promise.reject(error), candidate, options)()).rejects.toBe(error);
      expect(value).toEqual({ a: 1 });
    },
  );

  test("finds the control's number of parameters", () => {
    expect(shadow(JSON.stringify, () => {})).toHaveLength(3);
  });

  test('is left no unhandled rejection', () => {
    const result = runIsolated(async (ujson) => {
      let unhandled = 0;
      process.on('unhandledRejection', () => unhandled++);
      const reject = () => Promise.reject(new Error('rejected'));
      const run = ujson.shadow((x) => x, reject, { on_mismatch: reject });
      run(1);
      run(Promise.resolve(1));
      await run(reject()).catch(() => {});
      await new Promise((resolve) => setImmediate(resolve));
      return { unhandled, compared: run.stats.compared };
    });
    expect(result).toEqual({ unhandled: 0, compared: 3 });
  });

  test('passes its arguments and receiver to both, the control first', () => {
    const calls = [];
    const spy = (name) =>
      function (...args) {
        calls.push([name, this, args]);
      };
    const holder = { run: shadow(spy('control'), spy('candidate')) };
    holder.run(1, 2);
    expect(calls).toEqual([
      ['control', holder, [1, 2]],
      ['candidate', holder, [1, 2]],
    ]);
  });

  test('is safe from a candidate that spoils what an async control has yet to read', async () => {
    const slow = (value) => settle().then(() => JSON.stringify(value));
    expect(await shadow(slow, (value) => value.pop())([1, 2])).toBe('[1,2]');
  });

  test('may use the shadowed function in the candidate and in on_mismatch', () => {
    const log = [];
    const run = shadow(JSON.stringify, (value) => `${run(value)} `, {
      on_mismatch: ({ offset }) => log.push(run({ offset })),
    });
    expect(run([1])).toBe('[1]');
    expect(log).toEqual(['{"offset":3}']);
  });
});

describe('a report', () => {
  test('has the arguments, both outcomes and the place', () => {
    const { run, reports } = watched(JSON.stringify, dumps);
    run(['a']);
    run(['a/b']);
    expect(reports).toEqual([
      {
        args: [['a/b']],
        control: { value: '["a/b"]' },
        candidate: { value: '["a\\/b"]' },
        offset: 3,
      },
    ]);
  });

  test('is made when one throws, but not when both do', () => {
    const { run, reports } = watched(JSON.parse, loads);
    expect(() => run('[')).toThrow(SyntaxError);
    const error = thrownBy(() => run('NaN'));
    expect(reports).toEqual([{ args: ['NaN'], control: { error }, candidate: { value: NaN } }]);
  });

  test('waits for promises', async () => {
    const { run, reports } = watched(
      async (text) => text,
      (text) => settle().then(() => text.toLowerCase()),
    );
    await Promise.all([run('ab'), run('aB')]);
    expect(run.stats.compared).toBe(0);
    await settle();
    expect(run.stats.compared).toBe(2);
    expect(reports).toMatchObject([{ control: { value: 'aB' }, offset: 1 }]);
  });

  test('is not caused by a caller that changes its result in the meantime', async () => {
    const { run } = watched(JSON.parse, async (text) => loads(text));
    run('{"a":[1],"__proto__":2}').a.push(2);
    await settle();
    expect(run.stats).toMatchObject({ compared: 1, mismatches: 0 });
  });
});

describe('comparing', () => {
  const cycle = (last) => {
    const list = [];
    list.push(list, last);
    return list;
  };

  // Two results, then where they differ under 'bytes' and under 'value'.
  test.each([
    ['{"a":1}', '{"a":1}', null, null],
    ['["é"]', dumpb(['é'], { ensure_ascii: false }), null, null],
    ['["é",1]', '["é",2]', 5, '/1'],
    ['["é",1]', Buffer.from('["é",2]'), 6, '/1'],
    ['[1]', '[1]\n', 3, null],
    ['{"a":1,"b":"/"}', '{"b": "\\/", "a": 1.0}', 2, null],
    ['[0,1152921504606847000]', '[-0.0,1.152921504606847e+18]', 1, null],
    ['-1152921504606846976', '-1.152921504606847e+18', 2, null],
    ['[9007199254740993]', '[9007199254740992.0]', 16, '/0'],
    ['[9007199254740993]', '[9007199254740992]', 16, '/0'],
    ['[null]', '[NaN]', 1, '/0'],
    ['{"a/~":[1]}', '{"a/~":[1,2]}', 9, '/a~1~0/1'],
    ['plain text', 'plain test', 8, 8],
    [undefined, 'null', '', ''],
    [{ a: 1, b: 2 }, { b: 2, a: 1 }, '/a', null],
    [{ a: 1, b: 2 }, { b: 2 }, '/a', '/a'],
    [{ b: 2 }, { a: undefined, b: 2 }, '/a', '/a'],
    [{ a: [NaN, 1] }, { a: [NaN, 1n] }, '/a/1', '/a/1'],
    [[0], [-0], '/0', '/0'],
    [[[]], [{}], '/0', '/0'],
    [{ a: 1 }, Object.assign(Object.create(null), { a: 1 }), null, null],
    [[new Date(0), new Date(0)], [new Date(0), new Date(1)], '/1', '/1'],
    [cycle(1), cycle(1), null, null],
    [cycle(1), cycle(2), '/1', '/1'],
  ])('%p with %p', (a, b, asBytes, asValue) => {
    expect(place(a, b, undefined)).toBe(asBytes);
    expect(place(a, b, 'value')).toBe(asValue);
  });

  test('takes any depth', () => {
    expect(place(nested(20_000, 1), nested(20_000, 2), 'value')).toBe('/0'.repeat(20_000));
  });
});

describe('sampling', () => {
  afterEach(() => jest.restoreAllMocks());

  test.each([
    [0, 0],
    [0.25, 25],
    [1, 100],
    [undefined, 100],
  ])('a share of %p compares %p calls in 100', (sample, compared) => {
    let draws = 0;
    jest.spyOn(Math, 'random').mockImplementation(() => draws++ / 100);
    const candidate = jest.fn((value) => stringify(value));
    const run = shadow(JSON.stringify, candidate, { sample });
    for (let id = 0; id < 100; id++) expect(run({ id })).toBe(`{"id":${id}}`);
    expect(candidate).toHaveBeenCalledTimes(compared);
    expect(run.stats).toMatchObject({ calls: 100, compared, mismatches: 0 });
  });

  test('times each side by itself', () => {
    let clock = 0;
    jest.spyOn(performance, 'now').mockImplementation(() => clock);
    const taking = (ms) => () => void (clock += ms);
    const run = shadow(taking(5), taking(2));
    run();
    run();
    expect(run.stats).toMatchObject({ control_ms: 10, candidate_ms: 4 });
  });
});

test.each([
  [[null, dumps], TypeError, /control/],
  [[dumps, 'dumps'], TypeError, /candidate/],
  [[dumps, dumps, { sample: '1' }], TypeError, /sample/],
  [[dumps, dumps, { sample: 1.5 }], RangeError, /sample/],
  [[dumps, dumps, { sample: -1 }], RangeError, /sample/],
  [[dumps, dumps, { sample: NaN }], RangeError, /sample/],
  [[dumps, dumps, { compare: 'text' }], RangeError, /compare/],
  [[dumps, dumps, { on_mismatch: true }], TypeError, /on_mismatch/],
  [[dumps, dumps, { onMismatch() {} }], TypeError, /on_mismatch/],
])('shadow refuses %p', (args, kind, message) => {
  expect(() => shadow(...args)).toThrow(kind);
  expect(() => shadow(...args)).toThrow(message);
});
