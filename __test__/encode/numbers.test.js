const { dumps, float, loads, stringify } = require('../..');
const { runIsolated } = require('../support/isolated.js');
const { thrownBy } = require('../support/matchers.js');
const { describeWithPython } = require('../support/needs.js');
const { askPython } = require('../support/python.js');
const { finiteNumber, randomDoubles, sample } = require('../support/random.js');
const { times } = require('../support/routes.js');

// The number, then its spelling in the dialects ujson, python and ecmascript.
test.each([
  [0, '0', '0', '0'],
  [-0, '-0.0', '-0.0', '0'],
  [-1.5, '-1.5', '-1.5', '-1.5'],
  [1e15, '1000000000000000', '1000000000000000', '1000000000000000'],
  [2 ** 53 - 1, '9007199254740991', '9007199254740991', '9007199254740991'],
  [2 ** 53, '9007199254740992.0', '9007199254740992.0', '9007199254740992'],
  [9999999999999998, '9999999999999998.0', '9999999999999998.0', '9999999999999998'],
  [1e16, '1e+16', '1e+16', '10000000000000000'],
  [2 ** 63, '9.223372036854776e+18', '9.223372036854776e+18', '9223372036854776000'],
  [1e21, '1e+21', '1e+21', '1e+21'],
  [1e23, '1e+23', '1e+23', '1e+23'],
  [0.0001, '0.0001', '0.0001', '0.0001'],
  [0.00009999, '9.999e-5', '9.999e-05', '0.00009999'],
  [0.00002, '2e-5', '2e-05', '0.00002'],
  [1e-6, '1e-6', '1e-06', '0.000001'],
  [1e-7, '1e-7', '1e-07', '1e-7'],
  [1e-10, '1e-10', '1e-10', '1e-10'],
  [NaN, 'NaN', 'NaN', 'null'],
  [Infinity, 'Infinity', 'Infinity', 'null'],
  [-Infinity, '-Infinity', '-Infinity', 'null'],
])('%p is spelled %s, %s and %s', (number, ujson, python, ecmascript) => {
  expect(dumps(number)).toBe(ujson);
  for (const [dialect, text] of Object.entries({ ujson, python, ecmascript })) {
    expect(dumps([number], { dialect })).toBe(`[${text}]`);
  }
});

test('floats keep their digits at every magnitude', () => {
  expect(dumps([1e-40, 1e-11, 1.23456789123456e-6, 5e-324, 1e20, 0.1 + 0.2])).toBe(
    '[1e-40,1e-11,1.23456789123456e-6,5e-324,1e+20,0.30000000000000004]',
  );
  expect(dumps(Number.MAX_VALUE)).toBe('1.7976931348623157e+308');
});

test('integers are exact on both sides of each power of two and of ten', () => {
  const powers = [...times(53, (n) => 2 ** n), ...times(16, (n) => Number(`1e${n}`))];
  const integers = powers.flatMap((n) => [n - 1, n, n + 1, 1 - n, -n, -n - 1]);
  expect(dumps(integers)).toBe(JSON.stringify(integers));
  expect(loads(JSON.stringify(integers))).toBeSameData(integers);
});

test('a BigInt is written as its digits', () => {
  const integers = [0n, -1n, 2n ** 63n, -(2n ** 63n) - 1n, 2n ** 64n, 10n ** 100_000n];
  expect(dumps(integers)).toBeSameText(`[${integers.join(',')}]`);
  expect(dumps({ n: 2n ** 70n }, { indent: 2 })).toBe('{\n  "n": 1180591620717411303424\n}');
});

test('a million random doubles come back with the same bits', () => {
  const doubles = randomDoubles(1_000_000);
  const text = dumps(doubles);
  const isExact = (read) => Buffer.from(Float64Array.from(read).buffer).equals(bits);
  const bits = Buffer.from(Float64Array.from(doubles).buffer);
  expect(isExact(JSON.parse(text))).toBe(true);
  expect(isExact(loads(text))).toBe(true);
});

test('the ecmascript spelling is the built-in one', () => {
  const numbers = [...randomDoubles(50_000), ...sample(finiteNumber, 10_000)];
  expect(stringify(numbers)).toBeSameText(JSON.stringify(numbers));
});

test('a locale with a decimal comma changes nothing', () => {
  const result = runIsolated((ujson) => [ujson.dumps([1234.5, 1e-7]), ujson.loads('[1234.5]')], {
    env: { LC_ALL: 'de_DE.UTF-8' },
  });
  expect(result).toEqual(['[1234.5,1e-7]', [1234.5]]);
});

test.each(['zero_pad_exponent', 'zero_pad_negative_9_to_5_exponent'])('%s', (name) => {
  const numbers = [1e-4, 1e-5, 1.5e-9, 1e-10];
  expect(dumps(numbers, { [name]: true })).toBe('[0.0001,1e-05,1.5e-09,1e-10]');
  expect(dumps(1e-5, { dialect: 'python', [name]: false })).toBe('1e-5');
  expect(dumps(1e-7, { dialect: 'ecmascript', [name]: true })).toBe('1e-07');
});

describe('double_precision', () => {
  test.each([
    [1.23456789e-12, 3, '1.23e-12'],
    [0.1 + 0.2, 15, '0.3'],
    [0.1, 17, '0.1'],
    [2.5, 1, '2.0'],
    [0.375, 2, '0.38'],
    [2.675, 3, '2.67'],
    [999.9, 3, '1000.0'],
    [123456, 2, '123456'],
    [float(123456), 2, '120000.0'],
    [123456789012345678901n, 2, '123456789012345678901'],
    [-0, 1, '-0.0'],
    [NaN, 1, 'NaN'],
    [Number.MAX_VALUE, 1, '1.7976931348623157e+308'],
    [1.25, null, '1.25'],
  ])('writes %p to %p digits as %s', (value, double_precision, text) => {
    expect(dumps(value, { double_precision })).toBe(text);
  });

  describeWithPython('beside CPython', () => {
    test("rounds as '%.Ng' does", () => {
      const ties = times(500, (n) => (2 * n + 1) / 2 ** (1 + (n % 9)));
      const numbers = [...randomDoubles(2000), ...sample(finiteNumber, 2000), ...ties];
      const calls = numbers.map((number, index) => [number, 1 + (index % 17)]);
      const source = `
def answer(x, digits):
    rounded = float('%.*g' % (digits, x))
    return repr(x if abs(rounded) == float('inf') else rounded)`;
      const written = calls.map(([number, double_precision]) =>
        dumps(float(number), { dialect: 'python', double_precision }),
      );
      expect(written).toBeSameData(askPython(source, calls));
    });
  });
});

describe('allow_nan', () => {
  test.each([NaN, Infinity, -Infinity])('false refuses %p, and says where', (number) => {
    for (const dialect of ['ujson', 'python', 'ecmascript']) {
      for (const list of [[1.5, number], [null, float(number)], Float32Array.of(1, number)]) {
        const error = thrownBy(() => dumps({ list }, { dialect, allow_nan: false }));
        expect(error).toMatchObject({ code: 'ERR_UJSON_NAN', path: '/list/1' });
      }
    }
  });

  test('true gives literals in the ecmascript dialect too', () => {
    const options = { dialect: 'ecmascript', allow_nan: true };
    expect(dumps([NaN, -Infinity], options)).toBe('[NaN,-Infinity]');
  });
});

describe('float', () => {
  test('writes a whole number as a float', () => {
    const value = [float(4), float(0), float(-0), float(1e15), float(1e16), float(0.5)];
    expect(dumps(value)).toBe('[4.0,0.0,-0.0,1000000000000000.0,1e+16,0.5]');
  });

  test('is the plain number to other code', () => {
    expect(float(4) + 1).toBe(5);
    expect(JSON.stringify([float(4)])).toBe('[4]');
  });

  test('is spelled as any number is in canonical text', () => {
    expect(dumps([float(4), Float64Array.of(1)], { dialect: 'canonical' })).toBe('[4,[1]]');
  });

  test.each(['4', 4n, null, undefined])('refuses %p', (value) => {
    expect(() => float(value)).toThrow(TypeError);
  });
});
