/* oxlint-disable no-sparse-arrays */
const vm = require('node:vm');
const { decode, dumpb, dumps, encode, float, loads, raw, version } = require('../..');
const { RAW_JSON_FLAGS, runIsolated } = require('../support/isolated.js');
const { thrownBy } = require('../support/matchers.js');
const { times } = require('../support/routes.js');

const DIALECTS = ['ujson', 'python', 'ecmascript', 'canonical'];
const unsupportedAt = (path) => ({ name: 'JSONEncodeError', code: 'ERR_UJSON_UNSUPPORTED', path });

test('encode and decode are dumps and loads', () => {
  expect([encode, decode]).toEqual([dumps, loads]);
});

test("version is the package's", () => {
  expect(version).toBe(require('../../package.json').version);
});

test('no later call touches a Buffer from dumpb', () => {
  const values = [1, 100, 5000, 70_000, 1_000_000, 2].map((length) => ['é'.repeat(length)]);
  const buffers = values.map((value) => dumpb(value, { ensure_ascii: false }));
  dumpb(['other']).fill(0);
  loads('["other"]');
  buffers.forEach((buffer, index) => {
    expect(Buffer.isBuffer(buffer)).toBe(true);
    expect(buffer.toString()).toBeSameText(JSON.stringify(values[index]));
  });
});

describe.each(DIALECTS)('in the %s dialect', (dialect) => {
  const write = (value) => dumps(value, { dialect }).replaceAll(' ', '');

  test.each([undefined, () => {}, Symbol('s')])('%p has no text', (nothing) => {
    expect(write({ a: nothing, b: 1, c: nothing, d: 2, e: nothing })).toBe('{"b":1,"d":2}');
    expect(write([nothing, new Set([nothing]), new Map([['a', nothing]])])).toBe(
      '[null,[null],{}]',
    );
    expect(thrownBy(() => write(nothing))).toMatchObject(unsupportedAt(''));
    expect(thrownBy(() => write({ toJSON: () => nothing }))).toMatchObject(unsupportedAt(''));
  });

  test.each([
    ['holes', [1, , 3], '[1,null,3]'],
    ['boxed primitives', [1.5, 's', false, 7n].map(Object), '[1.5,"s",false,7]'],
    ['dates', [new Date(0), new Date(NaN)], '["1970-01-01T00:00:00.000Z",null]'],
    ['a Set', new Set([2, 'a', [1]]), '[2,"a",[1]]'],
    ['a Map', new Map([['a', new Map([['b', 1]])]]), '{"a":{"b":1}}'],
    ['no prototype', Object.assign(Object.create(null), { a: 1 }), '{"a":1}'],
    ['inherited keys', Object.assign(Object.create({ a: 1 }), { b: 2 }), '{"b":2}'],
    ['hidden keys', Object.defineProperty({ [Symbol('s')]: 1 }, 'a', { value: 1 }), '{}'],
    ["an array's other keys", Object.assign([1], { a: 2 }), '[1]'],
    ['proxies', new Proxy({ a: new Proxy([1], {}) }, {}), '{"a":[1]}'],
    ['a subclass of Array', class extends Array {}.of(1, 2), '[1,2]'],
    ['a subclass of Map', new (class extends Map {})([['a', 1]]), '{"a":1}'],
    ['a tag beside properties', { [Symbol.toStringTag]: 'Tagged', a: 1 }, '{"a":1}'],
    [
      'keys named as hooks',
      { __json__: 1, toDict: 2, toJSON: 3 },
      '{"__json__":1,"toDict":2,"toJSON":3}',
    ],
    [
      'a key named constructor',
      { constructor: null, hasOwnProperty: 1 },
      '{"constructor":null,"hasOwnProperty":1}',
    ],
    [
      'values of another realm',
      vm.runInNewContext(
        '[{ a: [1] }, new Map([[1, 2]]), new Set([3]), Object(4), Int8Array.of(5)]',
      ),
      '[{"a":[1]},{"1":2},[3],4,[5]]',
    ],
  ])('%s', (_, value, text) => {
    expect(write(value)).toBe(text);
  });
});

test.each([
  [Int8Array.of(-128, 127), '[-128,127]'],
  [Uint8ClampedArray.of(0, 255), '[0,255]'],
  [Uint16Array.of(1, 2, 65535).subarray(1), '[2,65535]'],
  [Int32Array.of(-(2 ** 31)), '[-2147483648]'],
  [Uint32Array.of(2 ** 32 - 1), '[4294967295]'],
  [Float32Array.of(1, 0.1), '[1.0,0.10000000149011612]'],
  [Float64Array.of(1, -0, NaN), '[1.0,-0.0,NaN]'],
  [BigInt64Array.of(-(2n ** 63n)), '[-9223372036854775808]'],
  [BigUint64Array.of(2n ** 64n - 1n), '[18446744073709551615]'],
])('the typed array %p is %s', (array, text) => {
  expect(dumps(array)).toBe(text);
});

describe('the keys of a Map', () => {
  const mapOf = (...keys) => new Map(keys.map((key) => [key, 0]));
  const keysIn = (map, options) => dumps(map, options).match(/(?<=")[^",:]+(?=":)/g);

  test('keep their order, and are spelled as values are', () => {
    const map = mapOf('b', 2, '1', 1e-7, 1e16, 2n ** 64n, true, null, NaN);
    expect(keysIn(map).join(' ')).toBe('b 2 1 1e-7 1e+16 18446744073709551616 true null NaN');
    expect(keysIn(mapOf(1e-7, 1e16), { dialect: 'python' })).toEqual(['1e-07', '1e+16']);
    expect(keysIn(mapOf(0.00002), { dialect: 'ecmascript' })).toEqual(['0.00002']);
    expect(dumps(mapOf(1, '1'))).toBe('{"1":0,"1":0}');
  });

  test.each([
    ['ujson', [10, 9, 1.5, -1], '-1 1.5 9 10'],
    ['python', [10n, 9, 2n ** 64n], '9 10 18446744073709551616'],
    ['ujson', [10, 9, 'a', null], '10 9 a null'],
    ['ecmascript', [9, 10], '10 9'],
    ['canonical', [9, 10], '10 9'],
  ])('sort in %s from %p to %s', (dialect, keys, sorted) => {
    expect(keysIn(mapOf(...keys), { dialect, sort_keys: true }).join(' ')).toBe(sorted);
  });

  test.each([[{}], [[]], [undefined], [Symbol('s')]])('may not be %p', (key) => {
    const error = thrownBy(() => dumps({ map: mapOf(key) }));
    expect(error).toMatchObject(unsupportedAt('/map'));
  });

  test('may be float markers, as a dict may have floats', () => {
    const options = { dialect: 'python', sort_keys: true };
    expect(keysIn(mapOf(float(10), float(4), 5), options)).toEqual(['4.0', '5', '10.0']);
  });

  test('may not be NaN when allow_nan is off', () => {
    expect(thrownBy(() => dumps(mapOf(NaN), { allow_nan: false })).code).toBe('ERR_UJSON_NAN');
  });
});

test.each([
  ['RegExp', /x/],
  ['Error', new Error('x')],
  ['Error', Object.assign(new Error('x'), { code: 1 })],
  ['Promise', Promise.resolve()],
  ['WeakMap', new WeakMap()],
  ['ArrayBuffer', new ArrayBuffer(1)],
  ['DataView', new DataView(new ArrayBuffer(1))],
  ['Iterator', [1].values()],
  ['Generator', (function* () {})()],
  ['Headers', new Headers({ a: 'b' })],
  ['Blob', new Blob(['a'])],
])('%s goes to default or is an error, never {}', (name, value) => {
  const error = thrownBy(() => dumps({ a: [value] }));
  expect(error).toMatchObject(unsupportedAt('/a/0'));
  expect(error.message).toMatch(name);
  expect(dumps([value], { default: (given) => given === value })).toBe('[true]');
});

describe('raw', () => {
  test('is written as it is, and is the plain value to other code', () => {
    const marker = raw('{"b": 1.50,\n"a": "/"}');
    expect(dumps([marker], { sort_keys: true, indent: 1 })).toBe('[\n {"b": 1.50,\n"a": "/"}\n]');
    expect(dumps(raw('1E2'))).toBe('1E2');
    expect(raw('1E2') + 1).toBe(101);
    expect(JSON.stringify([marker])).toBe('[{"b":1.5,"a":"/"}]');
  });

  test.each(['', ' ', '1 2', '1,2', '[1', '{"a":1}}', "'a'", '"\n"', '007', '\ufeff1'])(
    'refuses %j',
    (text) => {
      expect(() => raw(text)).toThrow(SyntaxError);
    },
  );

  test.each([1, null, undefined])('refuses %p', (text) => {
    expect(() => raw(text)).toThrow(TypeError);
  });

  test('keeps the promises of ensure_ascii and encode_html_chars', () => {
    const marker = raw('["<é🚀&\u2028\\n\\\\"]');
    expect(dumps(marker)).toBe('["<\\u00e9\\ud83d\\ude80&\\u2028\\n\\\\"]');
    expect(dumps(marker, { ensure_ascii: false, encode_html_chars: true })).toBe(
      '["\\u003cé🚀\\u0026\\u2028\\n\\\\"]',
    );
    expect(dumps(raw('"\ud800"'), { ensure_ascii: false })).toBe('"\\ud800"');
  });

  test('may be long', () => {
    const text = JSON.stringify(['🚀'.repeat(50_000), '🚀'.repeat(50_000)]);
    expect(dumps([raw(text), 1], { ensure_ascii: false })).toBeSameText(`[${text},1]`);
  });

  test('is how a JSON.rawJSON value is written', () => {
    const write = ({ dumps }) =>
      dumps([JSON.rawJSON('1.50'), JSON.rawJSON('"é"'), { rawJSON: '1' }]);
    expect(runIsolated(write, { flags: RAW_JSON_FLAGS })).toBe('[1.50,"\\u00e9",{"rawJSON":"1"}]');
  });
});

test('every kind of container can be longer than the tape', () => {
  const numbers = times(70_000, (index) => index + 0.5);
  const pairs = numbers.map((number) => [`k${number}`, number]);
  for (const list of [numbers, new Set(numbers), Float64Array.from(numbers), numbers.map(float)]) {
    expect(dumps({ list, end: 1 })).toBeSameText(JSON.stringify({ list: numbers, end: 1 }));
  }
  const object = Object.fromEntries(pairs);
  const expected = JSON.stringify([object, 1]);
  expect(dumps([object, 1])).toBeSameText(expected);
  expect(dumps([new Map(pairs), 1])).toBeSameText(expected);
});

describe('behind a proxy', () => {
  /** As the reactive proxies of frameworks do, this gives methods that work on the target. */
  const reactive = (target) =>
    new Proxy(target, {
      get: (_, key) =>
        typeof target[key] === 'function' && key !== 'constructor'
          ? target[key].bind(target)
          : target[key],
    });

  test.each([
    [new Map([['a', 1]]), '{"a":1}'],
    [new Set([1, 2]), '[1,2]'],
  ])('%p is written if its methods work, and otherwise the proxy is blamed', (target, text) => {
    for (const iterable_as_array of [false, true]) {
      expect(dumps(reactive(target), { iterable_as_array })).toBe(text);
      const error = thrownBy(() => dumps([new Proxy(target, {})], { iterable_as_array }));
      expect(error).toMatchObject(unsupportedAt('/0'));
      expect(error.message).toMatch('behind a proxy');
    }
    expect(dumps(new Proxy(target, {}), { default: () => target })).toBe(text);
  });

  test.each([/x/, new Error('x')])('%p is still not {}', (target) => {
    expect(thrownBy(() => dumps([new Proxy(target, {})]))).toMatchObject(unsupportedAt('/0'));
  });
});

describe.each(DIALECTS)('bigint_as_string in the %s dialect', (dialect) => {
  test.each([
    [1n, '"1"'],
    [[-(2n ** 64n)], '["-18446744073709551616"]'],
    [Object(2n), '"2"'],
    [BigInt64Array.of(3n), '["3"]'],
    [{ toJSON: () => 4n }, '"4"'],
    [new Map([[2n ** 64n, 5n]]), '{"18446744073709551616":"5"}'],
    [2 ** 40, '1099511627776'],
  ])('writes value %# as a string only if it is a BigInt', (value, text) => {
    expect(dumps(value, { dialect, bigint_as_string: true }).replaceAll(' ', '')).toBe(text);
  });
});
