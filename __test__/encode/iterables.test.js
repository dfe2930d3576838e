const { EventEmitter } = require('node:events');
const { PassThrough, Readable, Writable } = require('node:stream');
const { dumpb, dumps, iterencode, iterload } = require('../../index.js');
const { thrownBy } = require('../support/matchers.js');
const { times } = require('../support/routes.js');
const { HOT_ROWS, SLOTS_IN_A_WINDOW, expectingLoopFor, freshKey } = require('./support.js');

const AS_ARRAY = { iterable_as_array: true };

function* generate(items, log = []) {
  try {
    yield* items;
  } finally {
    log.push(items);
  }
}

class Cursor {
  async *[Symbol.asyncIterator]() {}
}

class Bag {
  #items = [1, 2];
  [Symbol.iterator]() {
    return this.#items.values();
  }
}

const ASYNC_SOURCES = [
  ['a Node stream', () => Readable.from([{ id: 1 }])],
  ['a duplex stream', () => new PassThrough()],
  ['a web stream', () => new ReadableStream()],
  ['an async generator', () => (async function* () {})()],
  ['an async iterable of a class', () => new Cursor()],
  ['an async iterable literal', () => ({ async *[Symbol.asyncIterator]() {} })],
  ['an iterator of our own', () => iterload(['[1]'])],
];

describe('what keeps its data elsewhere than in its members', () => {
  test.each([
    ...ASYNC_SOURCES.map((row) => [...row, /with dumpAsync and iterable_as_array/]),
    ['a collection with private items', () => new Bag(), /items with iterable_as_array/],
    ['a writable stream', () => new Writable(), /convert it in default/],
    ['a writable web stream', () => new WritableStream(), /convert it in default/],
  ])('%s is refused with the cure, unless a hook takes it', (_, make, cure) => {
    for (const [value, path] of [
      [make(), ''],
      [{ rows: [make()] }, '/rows/0'],
    ]) {
      const error = thrownBy(() => dumps(value));
      expect(error).toMatchObject({ code: 'ERR_UJSON_UNSUPPORTED', path });
      expect(error.message).toMatch(cure);
    }
    expect(dumps([make()], { default: () => 'default' })).toBe('["default"]');
    expect(dumps(Object.assign(make(), { toJSON: () => 'toJSON' }))).toBe('"toJSON"');
  });

  test('a page that is iterable beside its members is written as those', () => {
    for (const page of [new Cursor(), new Bag(), new EventEmitter()])
      expect(dumps(Object.assign(page, { total: 1 }))).toBe(JSON.stringify(page));
  });
});

describe('iterable_as_array', () => {
  test.each([
    ['a generator', () => generate([1, undefined, 'a']), [1, null, 'a']],
    ['an empty one', () => generate([]), []],
    ['nested ones', () => generate([{ in: generate([generate([1])]) }]), [{ in: [[1]] }]],
    ['a collection with members', () => Object.assign(new Bag(), { size: 2 }), [1, 2]],
    ['a literal with members', () => ({ to: 1, [Symbol.iterator]: () => generate([1]) }), [1]],
    ['pairs', () => new URLSearchParams('a=b'), [['a', 'b']]],
    ["a hook's result", () => ({ toJSON: () => generate([1]) }), [1]],
    ['one with a hook', () => Object.assign(new Bag(), { toJSON: () => 'hook' }), 'hook'],
    ['a Map', () => new Map([['a', 1]]), { a: 1 }],
    ['a boxed string', () => Object('ab'), 'ab'],
  ])('writes %s', (_, make, plain) => {
    expect(dumps({ a: make() }, AS_ARRAY)).toBe(JSON.stringify({ a: plain }));
    expect(dumps([make()], { ...AS_ARRAY, indent: 1 })).toBe(JSON.stringify([plain], null, 1));
    expect(dumps([make()], { ...AS_ARRAY, lines: true })).toBe(`${JSON.stringify(plain)}\n`);
  });

  test('goes ahead of default, unless the class is passed through', () => {
    const options = { ...AS_ARRAY, default: () => 'default' };
    expect(dumps(new Bag(), options)).toBe('[1,2]');
    expect(dumps(new Bag(), { ...options, passthrough: [Bag] })).toBe('"default"');
  });

  test('leaves bytes refused', () => {
    expect(thrownBy(() => dumps(Buffer.of(1), AS_ARRAY)).message).toMatch('reject_bytes');
  });

  test.each(ASYNC_SOURCES)('refuses %s where it cannot wait', (_, make) => {
    for (const write of [dumps, dumpb, (...args) => [...iterencode(...args)]]) {
      const error = thrownBy(() => write({ rows: Object.assign(make(), { n: 1 }) }, AS_ARRAY));
      expect(error).toMatchObject({ code: 'ERR_UJSON_UNSUPPORTED', path: '/rows' });
      expect(error.message).toMatch('dumpAsync');
    }
  });

  test('finds an iterable among hot objects with its keys', () => {
    const key = freshKey();
    const rows = times(HOT_ROWS, () => ({ [key]: 1 }));
    rows.at(-1)[Symbol.iterator] = () => generate([2]);
    expect(JSON.parse(expectingLoopFor(key, () => dumps(rows, AS_ARRAY))).at(-1)).toEqual([2]);
  });

  test('takes items only as the output is taken, and closes an endless one with it', () => {
    let [taken, isClosed] = [0, false];
    function* endless() {
      try {
        for (;;) yield taken++;
      } finally {
        isClosed = true;
      }
    }
    const chunks = iterencode({ rows: endless() }, AS_ARRAY);
    expect(taken).toBe(0);
    const written = JSON.parse(`${chunks.next().value}]}`).rows.length;
    expect(written).toBeGreaterThan(SLOTS_IN_A_WINDOW);
    expect([taken, isClosed]).toEqual([written, false]);
    chunks.return();
    expect(isClosed).toBe(true);
  });

  test.each([
    ['is refused', /x/, { path: '/0/1' }],
    [
      'throws',
      {
        toJSON() {
          throw new Error('mine');
        },
      },
      { message: 'mine' },
    ],
  ])('closes them innermost first when an item %s', (_, bad, fields) => {
    const closed = [];
    const inner = [1, bad, 3];
    const outer = [generate(inner, closed), 2];
    expect(thrownBy(() => dumps(generate(outer, closed), AS_ARRAY))).toMatchObject(fields);
    expect(closed.map((items) => items.length)).toEqual([inner.length, outer.length]);
  });

  test.each([
    ['ends', () => ({ done: true })],
    ['throws', () => JSON.parse('')],
    ['gives no object', () => 1],
  ])('does not close an iterator that %s, as for...of does not', (_, next) => {
    const iterator = { next, return: jest.fn(), [Symbol.iterator]: () => iterator };
    const ours = thrownBy(() => dumps([iterator, /x/], AS_ARRAY));
    const builtIn = thrownBy(() => dumps([[...iterator], /x/]));
    expect(ours.name).toBe(builtIn.name);
    expect(iterator.return).not.toHaveBeenCalled();
  });

  test('finds a cycle, and holds to max_depth', () => {
    const loop = { [Symbol.iterator]: () => generate([1, loop]) };
    expect(thrownBy(() => dumps(loop, AS_ARRAY))).toMatchObject({
      code: 'ERR_UJSON_CYCLE',
      path: '/1',
    });
    const options = { ...AS_ARRAY, max_depth: 1 };
    expect(thrownBy(() => dumps([generate([])], options)).code).toBe('ERR_UJSON_DEPTH');
  });
});
