// User code runs in the middle of a call. Whatever it does, the next call must be right.
const { dumpb, dumps, loads, parse, stringify } = require('../index.js');
const { thrownBy } = require('./support/matchers.js');
const { HOT_TO_WRITE, WINDOW, nested, times } = require('./support/routes.js');

const ROWS = times(4000, (id) => ({
  id,
  ratio: id + 0.5,
  tag: `t${id}`,
  text: `longer text é ${id}`,
}));
const TEXT = JSON.stringify(ROWS);
const AS_BUILT_IN = { dialect: 'ecmascript' };

function expectWorkingLibrary() {
  expect(dumps(ROWS, AS_BUILT_IN)).toBeSameText(TEXT);
  expect(JSON.stringify(loads(TEXT))).toBeSameText(TEXT);
}

afterEach(expectWorkingLibrary);

/** Ways to have `action` called once, in the middle of writing; each writes `1` for it. */
const WRITING_HOOKS = [
  [
    'a getter',
    (action) => [
      Object.defineProperty({}, 'a', { enumerable: true, get: () => (action(), 1) }),
      { a: 1 },
    ],
  ],
  ['a proxy', (action) => [new Proxy({ a: 1 }, { ownKeys: () => (action(), ['a']) }), { a: 1 }]],
  ['toJSON', (action) => [{ toJSON: () => (action(), 1) }, 1]],
  [
    'toDict',
    (action) => [
      new (class {
        toDict = () => (action(), {});
      })(),
      {},
    ],
  ],
  ['default', (action) => [/x/, 1, { default: () => (action(), 1) }]],
];

/** Ways to have `action` called once, in the middle of reading; each returns what was read. */
function readingWith(name, input, action) {
  let calls = 0;
  const hook =
    (convert) =>
    (...args) => {
      if (++calls === 2000) action();
      return convert(...args);
    };
  if (name === 'reviver')
    return parse(
      input,
      hook((_, value) => value),
    );
  const convert = { object_hook: (object) => object, object_pairs_hook: Object.fromEntries }[name];
  return loads(input, { [name]: hook(convert ?? Number) });
}
const READING_HOOKS = ['parse_int', 'parse_float', 'object_hook', 'object_pairs_hook', 'reviver'];

// Each resembles an error that the library might be tempted to handle.
const THROWN = [
  undefined,
  new RangeError('Invalid string length'),
  thrownBy(() => loads('[')),
  thrownBy(() => dumps(/x/)),
];

const INTRUSIONS = [
  ['uses the library', expectWorkingLibrary],
  ['uses other options', () => dumpb(ROWS, { indent: 1, sort_keys: true, double_precision: 2 })],
  ['fails in the library', () => [() => loads(`${TEXT}]`), () => dumps([ROWS, /x/])].map(thrownBy)],
  ['floods it with keys', () => loads(dumps(times(20_000, (id) => ({ [`flood${id}`]: id }))))],
];

describe.each(WRITING_HOOKS)('when %s', (_, make) => {
  const around = (value) => [ROWS, { text: 'before', value, id: 1 }, ROWS];

  test.each(INTRUSIONS)('%s, the outer call is right', (_, action) => {
    const [value, plain, options] = make(action);
    expect(dumps(around(value), { ...AS_BUILT_IN, ...options })).toBeSameText(
      JSON.stringify(around(plain)),
    );
  });

  test('throws, that arrives unchanged', () => {
    for (const thrown of THROWN) {
      const before = { ...thrown };
      const [value, , options] = make(() => {
        throw thrown;
      });
      expect(thrownBy(() => dumps(around(nested(100, value)), options))).toBe(thrown);
      expect({ ...thrown }).toEqual(before);
    }
  });
});

describe.each(READING_HOOKS)('when the %s', (name) => {
  test.each(INTRUSIONS)('%s, the outer call is right', (_, action) => {
    expect(JSON.stringify(readingWith(name, TEXT, action))).toBeSameText(TEXT);
  });

  test('throws, that arrives unchanged', () => {
    for (const thrown of THROWN) {
      const fail = () => {
        throw thrown;
      };
      expect(thrownBy(() => readingWith(name, TEXT, fail))).toBe(thrown);
    }
  });

  test.each([
    ['detaches', (buffer) => structuredClone(buffer, { transfer: [buffer] })],
    ['shrinks', (buffer) => buffer.resize(WINDOW + 1)],
    ['grows', (buffer) => buffer.resize(buffer.maxByteLength)],
    ['overwrites', (buffer) => new Uint8Array(buffer).fill(0xff)],
  ])('%s the input, the result is the value or an error', (_, change) => {
    const bytes = Buffer.from(TEXT);
    const buffer = new ArrayBuffer(bytes.length, { maxByteLength: 2 * bytes.length });
    const view = new Uint8Array(buffer);
    view.set(bytes);
    let outcome;
    try {
      outcome =
        JSON.stringify(readingWith(name, view, () => change(buffer))) === TEXT ? 'value' : 'wrong';
    } catch (error) {
      outcome = error.name;
    }
    expect(outcome).toMatch(/^(value|JSONDecodeError|SyntaxError|TypeError)$/);
  });
});

test('what a hook of stringify throws is not made plain', () => {
  const error = thrownBy(() => stringify({ toJSON: () => dumps(/x/) }));
  expect(error.name).toBe('JSONEncodeError');
});

test('calls may nest a hundred deep', () => {
  const write = (depth) =>
    dumps([depth, { toJSON: () => (depth ? loads(write(depth - 1)) : 0) }, 'end']);
  const expected = (depth) => [depth, depth ? expected(depth - 1) : 0, 'end'];
  expect(write(100)).toBe(JSON.stringify(expected(100)));
});

test('a hook may write the very object that is being written', () => {
  let entered = false;
  const value = nested(100, {
    toJSON: () => (entered ? 0 : ((entered = true), dumps(value).length)),
  });
  expect(dumps(value)).toBe(JSON.stringify(nested(100, 201)));
});

test('a getter of an option may use the library', () => {
  const options = {
    ensure_ascii: false,
    get indent() {
      return dumps(['é'], { indent: 5 }) && null;
    },
  };
  expect(dumps(['é'], options)).toBe('["é"]');
});

describe.each([false, true])(
  'a container that changes under the walk, with sort_keys %p',
  (sort_keys) => {
    const filler = times(20_000, (index) => index);
    const pairs = filler.map((index) => [`k${index}`, index]);

    test.each([
      ['an array shrinks', (hook) => [hook, ...filler], (list) => (list.length = 1)],
      ['an array grows', (hook) => [hook, ...filler], (list) => list.push(1, 2)],
      ['an object shrinks', (hook) => ({ a: hook, b: 1, c: 2 }), (object) => delete object.b],
      ['an object grows', (hook) => ({ a: hook, b: 1, c: 2 }), (object) => (object.d = 3)],
      [
        'a wide object empties',
        (hook) => ({ a: hook, ...Object.fromEntries(pairs) }),
        (object) => pairs.forEach(([key]) => delete object[key]),
      ],
      ['a Map empties', (hook) => new Map([['a', hook], ...pairs]), (map) => map.clear()],
      ['a Map grows', (hook) => new Map([['a', hook]]), (map) => map.set('b', 1)],
      ['a Set empties', (hook) => new Set([hook, ...filler]), (set) => set.clear()],
    ])('gives valid JSON when %s', (_, make, change) => {
      const container = make({ toJSON: () => (change(container), 'changed') });
      const warm = Array(HOT_TO_WRITE / 2).fill({ a: {}, b: 1, c: 2 });
      const [, written, end] = JSON.parse(dumps([warm, container, 'end'], { sort_keys }));
      expect([Object.values(written)[0], end]).toEqual(['changed', 'end']);
      if (Object.hasOwn(written, 'c')) expect(written.c).toBe(2);
    });
  },
);

test('a getter that answers differently each time is asked once', () => {
  const answers = ['text', 1, 0.5, null, [], { a: 1 }];
  let asked = 0;
  const row = Object.defineProperty({}, 'fickle', {
    enumerable: true,
    get: () => answers[asked++ % 6],
  });
  expect(dumps(times(HOT_TO_WRITE, () => row))).toBeSameText(
    JSON.stringify(times(HOT_TO_WRITE, (index) => ({ fickle: answers[index % 6] }))),
  );
});

test('a detached buffer is empty', () => {
  const view = Uint8Array.of(0x31);
  structuredClone(view.buffer, { transfer: [view.buffer] });
  expect(thrownBy(() => loads(view)).name).toMatch(/^(JSONDecodeError|TypeError)$/);
});

test('a view that lies about its extent is read no further than its buffer', () => {
  const view = Uint8Array.of(0x31, 0x32);
  for (const name of ['length', 'byteLength'])
    Object.defineProperty(view, name, { value: 2 ** 30 });
  let outcome;
  try {
    outcome = loads(view);
  } catch (error) {
    outcome = error.name;
  }
  expect([12, 'RangeError', 'TypeError', 'JSONDecodeError']).toContain(outcome);
});

test.each([Map, Set, Date, Number, Float64Array, Buffer])(
  'an object that only inherits from %p does no harm',
  (kind) => {
    let outcome;
    try {
      outcome = typeof JSON.parse(dumps([Object.create(kind.prototype)], { reject_bytes: false }));
    } catch (error) {
      outcome = error.name;
    }
    expect(outcome).toMatch(/^(object|JSONEncodeError|TypeError)$/);
  },
);
