/* oxlint-disable no-sparse-arrays */
const fc = require('fast-check');
const { float, raw, stringify } = require('../..');
const { RAW_JSON_FLAGS, runIsolated } = require('../support/isolated.js');
const { thrownBy } = require('../support/matchers.js');
const { anyNumber, anyText, documents, sample } = require('../support/random.js');
const { nested, times } = require('../support/routes.js');
const { HOT_ROWS, expectingLoopFor, freshKey } = require('./support.js');
const { observe, traced } = require('../support/traps.js');

/** Both functions get arguments fresh from `make(log)`, and must do the same things with them. */
function expectBuiltInBehaviour(make) {
  const [ours, builtIn] = [stringify, JSON.stringify].map((write) =>
    observe((log) => write(...make(log))),
  );
  expect(ours).toEqual(builtIn);
}

const noting =
  (log, name, result) =>
  (...args) => (log.push([name, ...args]), result);

class Custom {
  a = 1;
  toDict = () => ({ by: 'toDict' });
  __json__ = () => '2';
}

const ODD_VALUES = [
  undefined,
  () => {},
  Symbol('s'),
  Object(Symbol('s')),
  [, 1],
  Object(-0),
  Object('s'),
  Object(false),
  new Date(0),
  new Date(NaN),
  /x/,
  new Error('x'),
  new Map([[1, 2]]),
  new Set([1]),
  new Custom(),
  Buffer.of(1),
  Uint8Array.of(1),
  Float64Array.of(1, NaN),
  new ArrayBuffer(1),
  Promise.resolve(),
  { toJSON: (key) => [typeof key, key] },
  { toJSON() {} },
  { toJSON: () => new Date(0) },
  Object.assign(() => {}, { toJSON: () => 'function' }),
  Object.assign([1], { toJSON: () => Object(2) }),
  Object.create({ inherited: 1 }),
  Object.create(Number.prototype),
  Object.create(Array.prototype),
  Object.setPrototypeOf([1], null),
  Object.setPrototypeOf([1], Object.prototype),
  { rawJSON: '1' },
  { [Symbol.toStringTag]: 'Number' },
  Object.setPrototypeOf(Object(true), Object.prototype),
  Object.assign(Object.setPrototypeOf(Object(true), Object.prototype), { a: 1 }),
];
const SPACES = [
  undefined,
  null,
  0,
  1,
  2.9,
  -1,
  11,
  Infinity,
  NaN,
  '',
  '\t',
  'é€',
  '0123456789ab',
  true,
  {},
];

test.each(ODD_VALUES.map((value) => [value]))(
  'odd value %# is written as the built-in writes it',
  (value) => {
    for (const holder of [value, [value], { a: value, b: value }]) {
      expectBuiltInBehaviour(() => [holder]);
      expectBuiltInBehaviour(() => [holder, (_, same) => same, 1]);
    }
  },
);

describe('random documents with odd values', () => {
  const values = sample(documents(anyText, anyNumber, fc.constantFrom(...ODD_VALUES)), 600);
  const replacerFor = (log) =>
    function (key, value) {
      log.push([key, typeof value, Object.keys(this)]);
      if (key === 'a' || value === true) return undefined;
      return typeof value === 'string' ? ODD_VALUES[value.length % ODD_VALUES.length] : value;
    };

  test.each([
    ['no replacer', () => undefined],
    ['a replacer function', replacerFor],
    [
      'a list of keys',
      () => ['name', 7, 'id', Object('a'), Object(10), 'id', null, '__proto__', ''],
    ],
  ])('with %s', (_, replacer) => {
    values.forEach((value, index) => {
      expectBuiltInBehaviour((log) => [value, replacer(log), SPACES[index % SPACES.length]]);
    });
  });
});

describe('user code is called in the same order', () => {
  test.each([[undefined], [(_, value) => value], [['b', 'a', 'id']]])(
    'by proxies, with the replacer %p',
    (replacer) => {
      for (const value of sample(documents(anyText, anyNumber), 150)) {
        expectBuiltInBehaviour((log) => [traced(value, log), replacer]);
      }
    },
  );

  test('by a proxy among hot objects', () => {
    const key = freshKey();
    const row = { [key]: 1, list: [1] };
    expectingLoopFor(key, () =>
      expectBuiltInBehaviour((log) => [[...times(HOT_ROWS, () => row), traced(row, log)]]),
    );
  });

  test('by a proxy that is a prototype', () => {
    expectBuiltInBehaviour((log) => [Object.create(traced({ a: 1 }, log))]);
  });

  test('by the replacer list, then the space, then the value', () => {
    expectBuiltInBehaviour((log) => [
      { toJSON: noting(log, 'toJSON', { a: 1, b: 2 }) },
      new Proxy([Object.assign(Object(1), { toString: noting(log, 'key', 'b') })], {
        get: (list, key) => (log.push(key), list[key]),
      }),
      Object.assign(Object(1), { valueOf: noting(log, 'space', 3) }),
    ]);
  });

  test('by boxed values', () => {
    expectBuiltInBehaviour((log) => {
      const methods = {
        valueOf: noting(log, 'valueOf', '5'),
        toString: noting(log, 'toString', 6),
      };
      const boxes = [1, 's', true].map((value) => Object.assign(Object(value), methods));
      return [boxes, null, boxes[1]];
    });
  });

  test('by a getter of toJSON, or of a tag', () => {
    expectBuiltInBehaviour((log) => [
      Object.defineProperties(new Custom(), {
        toJSON: { get: noting(log, 'toJSON') },
        [Symbol.toStringTag]: { get: noting(log, 'tag') },
      }),
    ]);
  });

  test.each([
    ['deletes a later key', (holder) => delete holder.z],
    ['adds a key', (holder) => (holder.added = 1)],
    ['changes a later value', (holder) => (holder.z = 'changed')],
    ['hides a later key', (holder) => Object.defineProperty(holder, 'z', { enumerable: false })],
    [
      'uncovers an inherited value',
      (holder) => delete Object.setPrototypeOf(holder, { z: 'inherited' }).z,
    ],
  ])('by a toJSON that %s', (_, change) => {
    const key = freshKey();
    const make = () => {
      const holder = { [key]: { toJSON: () => (change(holder), 1) }, z: 2 };
      return [[...times(HOT_ROWS, () => ({ [key]: {}, z: 2 })), holder]];
    };
    expectingLoopFor(key, () => expectBuiltInBehaviour(make));
  });

  test.each([0, 5])('by a toJSON that sets the length of its array to %i', (length) => {
    expectBuiltInBehaviour(() => {
      const list = [{ toJSON: () => (list.length = length) }, 2, 3];
      return [list];
    });
  });

  test.each(['2', 1.9, -1, NaN, undefined, 1n])(
    'by an array proxy whose length is %p',
    (length) => {
      expectBuiltInBehaviour(() => [
        new Proxy([], { get: (_, key) => (key === 'length' ? length : key) }),
      ]);
    },
  );

  test.each([0, 100])('up to a cycle %i levels down, and no further', (depth) => {
    expectBuiltInBehaviour((log) => {
      const loop = { before: { toJSON: noting(log, 'before', 1) } };
      loop.self = loop;
      return [nested(depth, loop)];
    });
  });
});

test.each(
  [...SPACES, Object(2), Object('ab'), 2n, '\ud800', '123456789🚀'].map((space) => [space]),
)('the space %p', (space) => expectBuiltInBehaviour(() => [{ a: [1, {}], b: [] }, null, space]));

test('a space between 0 and 1 is none, as ECMA-262 says', () => {
  expect(stringify([1], null, 0.5)).toBe('[1]');
});

test.each([[[]], [{}], ['a'], [1]])('the replacer %p', (replacer) => {
  expectBuiltInBehaviour(() => [{ a: [{ a: 1 }] }, replacer]);
});

test('the replacer first gets a plain holder with the empty key', () => {
  const replacer = jest.fn();
  expect(stringify(1, replacer)).toBeUndefined();
  expect(replacer.mock.contexts[0]).toBeSameData({ '': 1 });
});

test('nesting may pass the limit of dumps', () => {
  expectBuiltInBehaviour(() => [nested(1500, 1)]);
});

test('a BigInt is written as its digits', () => {
  expect(stringify({ a: -(2n ** 64n), b: Object(1n) })).toBe('{"a":-18446744073709551616,"b":1}');
  expect(stringify([1], (_, value) => (value === 1 ? 2n : value))).toBe('[2]');
});

test('toJSON on a built-in prototype is honoured, also once a shape is hot', () => {
  const { ours, builtIn } = runIsolated((ujson) => {
    const rows = Array.from({ length: 1000 }, () => ({ list: [0.5] }));
    ujson.stringify(rows);
    const results = { ours: [], builtIn: [] };
    for (const [{ prototype }, value] of [
      [BigInt, [1n]],
      [Object, rows[0]],
      [Array, rows[0]],
      [String, ['s']],
    ]) {
      prototype.toJSON = (key) => `at ${key}`;
      results.ours.push(ujson.stringify(value));
      results.builtIn.push(JSON.stringify(value));
      delete prototype.toJSON;
    }
    return results;
  });
  expect(ours).toEqual(builtIn);
});

describe('markers', () => {
  const LONG = '0.12345678901234567890123';

  test.each([
    ['as a value', (marker) => stringify({ p: marker })],
    ['from toJSON', (marker) => stringify({ p: { toJSON: () => marker } })],
    ['from a replacer', (marker) => stringify({ p: 1 }, (key, value) => (key ? marker : value))],
    ['through a replacer', (marker) => stringify({ p: marker }, (_, value) => value)],
    ['with a list of keys', (marker) => stringify({ p: marker }, ['p'])],
  ])('%s, raw is its text and float its number', (_, write) => {
    for (const text of ['1.10', LONG, '{"a": [1E2]}'])
      expect(write(raw(text))).toBe(`{"p":${text}}`);
    for (const number of [4, 1.5, -0, NaN])
      expect(write(float(number))).toBe(JSON.stringify({ p: number }));
  });

  test('a replacer is shown a raw marker itself, as it is a JSON.rawJSON value', () => {
    const [marker, replacer] = [raw(LONG), jest.fn((_, value) => value)];
    expect(stringify(marker, replacer)).toBe(LONG);
    expect(replacer.mock.calls[0][1]).toBe(marker);
  });
});

test('JSON.rawJSON values are written raw', () => {
  const writeBothWays = (ujson) =>
    [ujson.stringify, JSON.stringify].map((write) => [
      write([JSON.rawJSON('1.50'), { toJSON: () => JSON.rawJSON('"é"') }, { rawJSON: '1' }]),
      write(1, () => JSON.rawJSON('1e1000')),
    ]);
  const [ours, builtIn] = runIsolated(writeBothWays, { flags: RAW_JSON_FLAGS });
  expect(ours).toEqual(builtIn);
});

test('a cycle is a plain TypeError, with the fields of JSONEncodeError', () => {
  const loop = { a: [] };
  loop.a.push(loop);
  for (const replacer of [undefined, (_, value) => value]) {
    const error = thrownBy(() => stringify(loop, replacer));
    expect(Object.getPrototypeOf(error)).toBe(TypeError.prototype);
    expect(error).toMatchObject({ name: 'TypeError', code: 'ERR_UJSON_CYCLE', path: '/a/0' });
  }
});

// ECMA-262 looks for a cycle before it counts the members, but V8 writes an empty array first.
test.each([[[]], [{}]])('a cycle is an error even if a hook has emptied the %p', (root) => {
  root[0] = {
    toJSON() {
      if (Array.isArray(root)) root.length = 0;
      else delete root[0];
      return { back: root };
    },
  };
  expect(thrownBy(() => stringify(root))).toMatchObject({
    code: 'ERR_UJSON_CYCLE',
    path: '/0/back',
  });
});

test('a revoked proxy is a TypeError', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  expectBuiltInBehaviour(() => [[proxy]]);
  expectBuiltInBehaviour(() => [1, proxy]);
});
