// A large document whose keys do not recur goes to JSON.parse, but only if nobody could tell.
const { loads } = require('../..');
const { runIsolated } = require('../support/isolated.js');
require('../support/matchers.js');
const { HOT } = require('../support/routes.js');

/** Runs in the child: for each case, who built it, and whether `loadAsync` says the same. */
async function readBothWays(entry, cases) {
  const { isDeepStrictEqual } = require('node:util');
  const builtIn = JSON.parse;
  const { toString } = Function.prototype;
  let longest = 0;
  JSON.parse = (text) => ((longest = Math.max(longest, text.length)), builtIn(text));
  // The library uses only a JSON.parse that looks like the built-in one.
  Reflect.set(Function.prototype, 'toString', () => toString.call(builtIn));
  const ujson = require(entry);
  Reflect.set(Function.prototype, 'toString', toString);

  const outcomeOf = (promise) =>
    promise.then(
      (value) => ({ value }),
      (error) => ({ ...error }),
    );
  const rows = (key) => Array.from({ length: 20_000 }, (_, id) => `{"${key(id)}":${id}}`);
  const results = [];
  for (const [tail, options, head = '['] of cases) {
    const text = `${head}${rows(tail === 'true' ? () => 'same' : (id) => 1e6 + id)},${tail}]`;
    for (const input of [text, Buffer.from(text)]) {
      longest = 0;
      const quick = await outcomeOf((async () => ujson.loads(input, options))());
      const by = longest === text.length ? 'built-in' : 'builder';
      const isSame = isDeepStrictEqual(quick, await outcomeOf(ujson.loadAsync([input], options)));
      results.push([tail, by, isSame]);
    }
  }
  return results;
}

const PLAIN = [
  ['999999999999999', {}],
  ['[-0,1e400,0.1,"\\ud800é\\\\"]', { big_ints: 'string' }],
  ['{"__proto__":1,"a":1,"a":2}', { allow_comments: true }],
];
const NOT_PLAIN = [
  ['true', {}],
  ['9007199254740993', {}],
  ['123456789', { max_int_digits: 8 }],
  ['NaN', {}],
  ['1,', { allow_trailing_commas: true }],
  ['1,', {}],
  ['[[1]]', { max_depth: 2 }],
  ['[1', { allow_partial: true }],
  ['{"a":1,"a":2}', { duplicate_keys: 'error' }],
  ['{"__proto__":1}', { proto_keys: 'remove' }],
  ['{"a":1}', { pick: ['$[*].*'] }],
  ['{"\\n":1}', {}],
  ['{"\\"a\\\\" :1}', {}],
  ['1', {}, '\ufeff['],
];

test('only plain JSON goes to the built-in, and no result or error shows it', () => {
  const results = runIsolated(readBothWays, { input: [...PLAIN, ...NOT_PLAIN], load: false });
  const twice =
    (by) =>
    ([tail]) => [
      [tail, by, true],
      [tail, by, true],
    ];
  expect(results).toEqual([
    ...PLAIN.flatMap(twice('built-in')),
    ...NOT_PLAIN.flatMap(twice('builder')),
  ]);
});

test('keys with escapes are told apart on a Node whose JSON.parse confuses them', () => {
  const keys = ['\\', '\n', '"', '-', 'x\\', 'x-'];
  const found = runIsolated(
    (ujson, input) =>
      input.map((key) => ujson.loads(`{"h":0,${JSON.stringify(key)}:1}`)).map(Object.keys),
    { input: keys },
  );
  expect(found).toEqual(keys.map((key) => ['h', key]));
});

test('shapes with indexes give the same objects once they have builders', () => {
  for (const text of ['{"2":1.5,"a":null,"0":"x"}', '{"b":[1],"900":2,"7":{"3":null}}']) {
    const read = Array.from({ length: HOT }, () => loads(text));
    expect(read).toBeSameData(read.map(() => JSON.parse(text)));
  }
});
