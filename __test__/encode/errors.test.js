const { JSONEncodeError, dumpb, dumps } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { nested, nestedText, times } = require('../support/routes.js');
const { HOT_ROWS, expectingLoopFor, freshKey } = require('./support.js');

test('JSONEncodeError is a TypeError whose message says what and where', () => {
  const error = thrownBy(() => dumpb({ rows: [{ price: NaN }] }, { allow_nan: false }));
  expect(error).toBeInstanceOf(JSONEncodeError);
  expect(error).toBeInstanceOf(TypeError);
  expect(error).toMatchObject({ name: 'JSONEncodeError', path: '/rows/0/price' });
  expect(error.stack).toMatch(/^JSONEncodeError: .*NaN/);
  expect(error.message).toMatch('/rows/0/price');
});

describe.each([
  ['NaN', NaN, 'ERR_UJSON_NAN'],
  ['a RegExp', /x/, 'ERR_UJSON_UNSUPPORTED'],
])('the path to %s', (_, bad, code) => {
  const rows = times(HOT_ROWS, (id) => ({ id, tags: [0.5, 1.5] }));

  test.each([
    ['at the top', bad, ''],
    ['under odd keys', { 'a/b': { '~': { '': { é: bad } } } }, '/a~1b/~0//é'],
    ['after a key that is left out', { a: undefined, z: 1, b: bad }, '/b'],
    ['in a Map and a Set', new Map([[5, new Set([1, bad])]]), '/5/1'],
    ['from toJSON', { a: { toJSON: () => ({ b: bad }) } }, '/a/b'],
    ['deep down', nested(300, bad, (a) => [0, { a }]), '/1/a'.repeat(300)],
    ['in a hot shape', [...rows, { id: bad, tags: [] }], `/${rows.length}/id`],
    [
      'late in a long text',
      { rows: [...rows, { id: 1, tags: [0.5, bad] }] },
      `/rows/${rows.length}/tags/1`,
    ],
  ])('%s', (_, value, path) => {
    for (const sort_keys of [false, true]) {
      const error = thrownBy(() => dumps(value, { allow_nan: false, sort_keys }));
      expect(error).toMatchObject({ code, path });
      expect(dumps({ a: [1] })).toBe('{"a":[1]}');
    }
  });
});

describe('a cycle', () => {
  function loop(container, add) {
    add(container);
    return container;
  }

  test.each([
    ['an array', loop([0], (list) => list.push(list)), '/1'],
    ['an object', { top: loop({}, (object) => (object.a = { b: object })) }, '/top/a/b'],
    ['a Map', loop(new Map(), (map) => map.set('a', map)), '/a'],
    ['a Set', loop(new Set(), (set) => set.add(set)), '/0'],
    ['an array, twice', loop([], (list) => list.push(list, list)), '/0'],
    ['a long way round', loop([], (list) => list.push(nested(300, list))), '/0'.repeat(301)],
    [
      'a long way down',
      nested(
        300,
        loop([], (list) => list.push(list)),
      ),
      '/0'.repeat(301),
    ],
  ])('through %s is reported where it closes', (_, value, path) => {
    for (const max_depth of [undefined, Infinity]) {
      const error = thrownBy(() => dumps(value, { max_depth }));
      expect(error).toMatchObject({ code: 'ERR_UJSON_CYCLE', path });
    }
  });

  test('is named as one under a low max_depth too', () => {
    const list = loop([], (self) => self.push(self));
    expect(thrownBy(() => dumps(list, { max_depth: 5 })).code).toBe('ERR_UJSON_CYCLE');
  });

  test('through a hook that wraps its receiver anew ends in an error', () => {
    const value = { toJSON: () => ({ inner: value }) };
    expect(thrownBy(() => dumps(value)).code).toMatch(/^ERR_UJSON_(CYCLE|DEPTH)$/);
  });

  test('of instances that have toDict is named as one, under any max_depth', () => {
    class Linked {
      toDict = () => ({ next: this.next });
    }
    const [first, second] = [new Linked(), new Linked()];
    [first.next, second.next] = [second, first];
    for (const max_depth of [undefined, Infinity]) {
      expect(thrownBy(() => dumps(first, { max_depth })).code).toBe('ERR_UJSON_CYCLE');
    }
  });

  test.each([
    ['toJSON', (next) => ({ toJSON: next }), {}],
    ['toDict', (next) => Object.create({ toDict: next }), {}],
    ['default', () => /x/, { usesDefault: true }],
  ])('is not seen in a %s that comes round often, and then stops', (_, make, { usesDefault }) => {
    let turns = 0;
    const next = () => (turns++ < 5000 ? [source] : null);
    const source = make(next);
    const options = { max_depth: Infinity, default: usesDefault ? next : null };
    expect(dumps(source, options)).toBe(nestedText(5000, 'null'));
  });

  test.each([0, 300])('through a hook, %i levels down, has a path to where it closes', (depth) => {
    const error = { toJSON: () => ({ cause: error }) };
    const path = `${'/0'.repeat(depth)}/cause`;
    for (const max_depth of [undefined, Infinity]) {
      expect(thrownBy(() => dumps(nested(depth, error), { max_depth }))).toMatchObject({
        code: 'ERR_UJSON_CYCLE',
        path,
      });
    }
  });

  test('is not seen in an object that is merely used twice', () => {
    const shared = nested(100, { a: 1 });
    const value = [shared, shared, nested(100, [shared, shared])];
    expect(dumps(value)).toBe(JSON.stringify(value));
  });
});

describe('max_depth', () => {
  test.each([
    [undefined, 1024],
    [1, 1],
    [64, 64],
    [65, 65],
    [2000, 2000],
  ])('%p allows %i levels and no more', (max_depth, levels) => {
    for (const innermost of [[], {}, [1.5], { a: 1 }, new Set(), new Map(), new Int8Array(1)]) {
      expect(dumps(nested(levels - 1, innermost), { max_depth })).toBe(
        nestedText(levels - 1, dumps(innermost)),
      );
      const error = thrownBy(() => dumps(nested(levels, innermost), { max_depth }));
      expect(error).toMatchObject({ code: 'ERR_UJSON_DEPTH', path: '/0'.repeat(levels) });
      expect(error.message).toMatch('max_depth');
    }
  });

  test('holds for a hot shape', () => {
    const key = freshKey();
    const rows = times(HOT_ROWS, (id) => ({ [key]: id, inner: { list: [id] } }));
    expect(expectingLoopFor(key, () => dumps(rows, { max_depth: 4 }))).toBe(JSON.stringify(rows));
    expect(thrownBy(() => dumps(rows, { max_depth: 3 })).path).toBe('/0/inner/list');
    expect(thrownBy(() => dumps(rows, { max_depth: 2 })).path).toBe('/0/inner');
  });

  test('Infinity goes deeper than the call stack', () => {
    const value = nested(50_000, 0, (a) => [{ a }]);
    expect(dumps(value, { max_depth: Infinity })).toBeSameText(
      `${'[{"a":'.repeat(50_000)}0${'}]'.repeat(50_000)}`,
    );
  });
});
