const { dumps, float } = require('../../index.js');
const { describeWithPython } = require('../support/needs.js');
const { askPython } = require('../support/python.js');
const { finiteNumber, randomDoubles, sample } = require('../support/random.js');

describeWithPython('decimal_places', () => {
  test("rounds as Python's round does", () => {
    const ties = [
      0.5,
      1.5,
      2.5,
      0.125,
      2.675,
      1.005,
      999.9995,
      2 ** 52 - 0.5,
      1e-21,
      5e-324,
      1e308,
    ];
    const numbers = [
      ...ties,
      ...ties.map((tie) => -tie),
      ...sample(finiteNumber, 3000),
      ...randomDoubles(500),
    ];
    const calls = numbers.flatMap((number, i) => [i % 21, i % 4].map((places) => [number, places]));
    const source = 'def answer(number, places): return json.dumps(round(float(number), places))';
    const write = (wrap) =>
      calls.map(([number, decimal_places]) => {
        const isWhole = Number.isSafeInteger(number);
        return dumps(isWhole ? float(number) : wrap(number), { dialect: 'python', decimal_places });
      });
    const expected = askPython(source, calls);
    expect(write(Number)).toEqual(expected);
    expect(write(float)).toEqual(expected);
  });
});

test('decimal_places leaves integers alone, and then spells as the dialect does', () => {
  const value = {
    a: [7, 1.996, -0.001, 2n ** 64n],
    b: Float64Array.of(0.126),
    c: new Map([[0.126, 1]]),
  };
  const spelled = (numbers) =>
    `{"a":[7,${numbers},18446744073709551616],"b":[0.13],"c":{"0.13":1}}`;
  expect(dumps(value, { decimal_places: 2 })).toBe(spelled('2.0,-0.0'));
  expect(dumps(value, { decimal_places: 2, dialect: 'ecmascript' })).toBe(spelled('2,0'));
});

test.each([
  [{ decimal_places: 21 }, RangeError],
  [{ decimal_places: -1 }, RangeError],
  [{ decimal_places: '2' }, TypeError],
  [{ decimal_places: 0, double_precision: 3 }, TypeError],
  [{ decimal_places: 0, dialect: 'canonical' }, TypeError],
])('%j is refused', (options, type) => {
  expect(() => dumps(1.5, options)).toThrow(type);
  expect(() => dumps(1.5, options)).toThrow('decimal_places');
});
