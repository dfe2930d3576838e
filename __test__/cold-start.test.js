// The first large document may be built by the engine's parser. The second never is.
const { runIsolated } = require('./support/isolated.js');

/** Runs in the child: what a fresh copy of the package makes of each document, twice. */
function readFirstAndSecond(entry, { texts, call, options }) {
  const { inspect } = require('node:util');
  const padded = (text) => `[${text}${' '.repeat(20_000)}]`;
  const inputs = [
    ...texts.map(padded),
    ...texts.map((text) => Buffer.from(padded(text))),
    Buffer.from(padded('"\xed\xa0\x80"'), 'latin1'),
    Buffer.from(padded('"\xe9"'), 'latin1'),
    Buffer.from(`\ufeff${padded('1')}`),
    Buffer.from(padded('"€"'), 'utf16le'),
    Buffer.from(padded('1'), 'utf16le'),
  ];
  return inputs.map((input) => {
    delete require.cache[entry];
    const read = require(entry)[call];
    return [1, 2].map(() => {
      try {
        return inspect(read(input, options), { depth: null, showHidden: true });
      } catch (error) {
        return `${error.name} ${error.message}`;
      }
    });
  });
}

const texts = [
  '-0,-0.0,1e400,-1e-400,0.1,999999999999999,12345678901234567890.0',
  '9007199254740993',
  '-9007199254740993',
  '1234',
  'NaN',
  '01',
  '"\t"',
  '"é€\u2028\\ud800\\u0000"',
  '{"b":1,"1":2,"b":3,"\\\\":4,"\\n":5}',
  '{"__proto__":{"a":1}}',
  '[[[[1]]]]',
];

test.each([
  { call: 'parse' },
  { call: 'loads' },
  { call: 'loads', options: { max_depth: 3, max_int_digits: 3, allow_nan: false } },
  { call: 'loads', options: { big_ints: 'string', strict: false } },
  { call: 'loads', options: { duplicate_keys: 'error', proto_keys: 'error' } },
  { call: 'loads', options: { proto_keys: 'remove' } },
])('the first document is read as the second is, by %j', (how) => {
  const outcomes = runIsolated(readFirstAndSecond, { input: { texts, ...how }, load: false });
  expect(outcomes.map(([first]) => first)).toEqual(outcomes.map(([, second]) => second));
});

test('the first document needs no builders, and a replaced JSON.parse is never called', () => {
  function countCompiled(entry) {
    let compiled = 0;
    globalThis.Function = new Proxy(Function, {
      construct: (target, args) => (compiled++, new target(...args)),
    });
    const text = JSON.stringify(Array(5000).fill({ id: 1 }));
    const { parse } = JSON;
    const wrong = () => [];
    return [parse, wrong, wrong.bind(), new Proxy(parse, { apply: wrong })].map((replacement) => {
      delete require.cache[entry];
      JSON.parse = replacement;
      compiled = 0;
      return [require(entry).loads(text).length, compiled];
    });
  }
  const flags = ['--no-disallow-code-generation-from-strings'];
  expect(runIsolated(countCompiled, { flags, load: false })).toEqual([
    [5000, 0],
    [5000, 1],
    [5000, 1],
    [5000, 1],
  ]);
});
