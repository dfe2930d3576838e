// An output that cannot be a string is refused before it fills the heap.
const { runIsolated } = require('../support/isolated.js');
const { sourceConstant } = require('../support/source.js');

function outcomeOf(ujson, { api, value }) {
  const values = {
    holes: () => Array(2 ** 32 - 1),
    'nested holes': () => ({ a: [Array(2 ** 29)] }),
    'a proxy of an array': () => new Proxy([], { get: (_, key) => (key === 'length' ? 1e15 : 0) }),
    'one long string, many times': () => Array(600).fill('x'.repeat(2 ** 20)),
  };
  try {
    return ujson[api](values[value]()).length;
  } catch (error) {
    return `${error.name} ${error.code}`;
  }
}

test.each([
  ['stringify', 'holes', 'RangeError'],
  ['stringify', 'a proxy of an array', 'RangeError'],
  ['stringify', 'one long string, many times', 'RangeError'],
  ['dumps', 'nested holes', 'JSONEncodeError'],
])('%s of %s, in a small heap', (api, value, name) => {
  const flags = ['--max-old-space-size=200'];
  expect(runIsolated(outcomeOf, { input: { api, value }, flags })).toBe(
    `${name} ERR_UJSON_TOO_LARGE`,
  );
});

test('text that has waited outside the heap comes back whole', () => {
  const input = sourceConstant('src/encode/dumps.ts', 'MOST_TEXT_ON_THE_HEAP');
  const isSame = ({ stringify }, most) => {
    const value = Array(most / 2 ** 20 + 8).fill('x'.repeat(2 ** 20));
    value.push('\ufeff€🚀\ud800');
    return stringify(value) === JSON.stringify(value);
  };
  expect(runIsolated(isSame, { input })).toBe(true);
});

test('a circle through a hook is too much recursion to stringify, as to the built-in', () => {
  const [ours, builtIn] = runIsolated(({ stringify }) =>
    [stringify, JSON.stringify].map((write) => {
      const error = { toJSON: () => ({ cause: error }) };
      try {
        return write(error);
      } catch ({ name, path }) {
        return { name, path };
      }
    }),
  );
  expect(ours).toEqual({ ...builtIn, path: '/cause' });
});
