// What is read takes about as much of the heap as what JSON.parse reads, whatever it is made of.
const { runIsolated } = require('../support/isolated.js');
const { HOT } = require('../support/routes.js');

/** Runs in the child: for each kind of document, the bytes that a route keeps over the built-in's. */
function heapRatios({ loads, parse }, { route, seed }) {
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const times = (length, make) => Array.from({ length }, (_, index) => make(index));
  const object = (keys, value = 0) => `{${keys.map((key) => `"${key}":${value}`)}}`;
  const names = (count, prefix = 'k') => times(count, (index) => `${prefix}${index}`);
  const oneOf = (list) => () => list[below(list.length)];
  const always = (text) => () => text;

  // Each makes an item of an array.
  const kinds = {
    'one index': always('{"1000":0}'),
    'status codes': always('{"200":5,"404":1,"500":2}'),
    'a low index': always(object([below(4)])),
    'any one index': () => object([below(1100)]),
    'rising indexes': () => object(times(5, (index) => index * 1000 + below(1000))),
    'dense indexes': always(object(times(20 + below(300), (index) => index))),
    'falling indexes': always(object(times(300, (index) => 300 - index))),
    'spread indexes': always(object(times(200, (index) => index * 17))),
    'a few close indexes': always(object(times(10, (index) => index * 12))),
    'a few indexes further apart': always(object(times(10, (index) => index * 14))),
    'a far index, then near ones': () =>
      object([10_000, ...times(below(400), (index) => index * 7)]),
    'large ids': () => object(times(3, () => 1e4 + below(2e9))),
    'ids past 31 bits': () => object([4e9 + below(1e6), below(1000)]),
    'names and an index': always(object([...names(1 + below(30)), 900])),
    'a dictionary and an index': always(object([...names(130), 1020])),
    'one name': always('{"a":0}'),
    'many names': always(object(names(20 + below(100)))),
    'many shapes': oneOf(times(400, (shape) => object(names(25, `s${shape}_`)))),
    'a special name': always('{"constructor":0}'),
    'many names and a special one': always(object(['__proto__', ...names(40)])),
    'a repeated name': always('{"a":0,"a":1}'),
    'long names': always(object(names(30, 'k'.repeat(130)))),
    'names that never repeat': () => object([`u${below(1e9)}`]),
    'a dictionary': always(object(names(128 + below(500)))),
    'deep objects': always(`${'{"a":'.repeat(60)}{"500":0}${'}'.repeat(60)}`),
    'short words': oneOf(times(300, (index) => `"w${index}"`)),
    'short wide words': oneOf(['"€"', '"да"', '"\\u6f22"']),
    'long strings': () => `"${String(below(1e9)).padStart(13)}"`,
    floats: () => `${below(1e6)}.5`,
    'integers and floats': () => (below(50) ? `${below(100)}` : '0.5'),
    'short arrays': () => `[${times(below(6), () => oneOf(['1', '0.5'])())}]`,
    'empty containers': oneOf(['[]', '{}']),
  };
  const same = (_, value) => value;
  const [ours, builtIn = JSON.parse] = {
    string: [loads],
    bytes: [(text) => loads(Buffer.from(text))],
    hooks: [(text) => loads(text, { object_hook: (value) => value, proto_keys: 'remove' })],
    reviver: [(text) => parse(text, same), (text) => JSON.parse(text, same)],
  }[route];

  function bytesKept(read, text) {
    const kept = [read(text)];
    globalThis.gc();
    const withValue = process.memoryUsage().heapUsed;
    kept.pop();
    globalThis.gc();
    return withValue - process.memoryUsage().heapUsed;
  }

  return Object.entries(kinds).map(([name, makeItem]) => {
    const items = [];
    for (let size = 0; size < 200_000;) size += items[items.push(makeItem()) - 1].length + 1;
    const text = Buffer.from(`[${items}]`).toString();
    // The collector's own books move by some kilobytes.
    return [name, bytesKept(ours, text) / (bytesKept(builtIn, text) + 20_000)];
  });
}

test.each(['string', 'bytes', 'hooks', 'reviver'])('at most twice, by way of %s', (route) => {
  const input = { route, seed: Number(process.env.UJSON_TEST_SEED ?? 1) };
  // Code that is compiled or dropped in the background would be counted too.
  const flags = ['--expose-gc', '--single-threaded', '--no-flush-bytecode'];
  const ratios = runIsolated(heapRatios, { input, flags });
  expect(ratios.filter(([, ratio]) => !(ratio <= 2))).toEqual([]);
  expect(ratios.filter(([, ratio]) => ratio > 0.5).length).toBeGreaterThan(ratios.length / 2);
});

test('no hot shape gives dictionaries, in a program that has used thousands of first keys', () => {
  const sizes = runIsolated(
    ({ loads }, uses) => {
      const hasFastProperties = require('node:vm').runInThisContext('(o) => %HasFastProperties(o)');
      globalThis.kept = Array.from({ length: 5000 }, (_, id) =>
        Object.fromEntries([[`id${id}`, 0]]),
      );
      return [1, 2, 3, 4, 5, 6].filter((size) => {
        const members = Array.from({ length: size }, (_, index) => `"k${size}_${index}":#`);
        const rows = Array.from({ length: uses }, (_, id) => `{${members}}`.replaceAll('#', id));
        return !hasFastProperties(
          loads(`[${rows},${`{${members}}`.replaceAll('#', '0.5')}]`).at(-1),
        );
      });
    },
    { input: HOT, flags: ['--allow-natives-syntax'] },
  );
  expect(sizes).toEqual([]);
});

test('no object of fewer than 128 keys is a dictionary, the first time that it is read', () => {
  const sizes = runIsolated(
    ({ loads }) => {
      const hasFastProperties = require('node:vm').runInThisContext('(o) => %HasFastProperties(o)');
      const isSlow = (size, first) => {
        const members = Array.from({ length: size - 1 }, (_, index) => `"k${size}_${index}":0`);
        return !hasFastProperties(loads(`{${[`"${first}":0`, ...members]}}`));
      };
      const all = Array.from({ length: 127 }, (_, index) => index + 1);
      return all.filter((size) => isSlow(size, 'a') || isSlow(size, 'constructor'));
    },
    { flags: ['--allow-natives-syntax'] },
  );
  expect(sizes).toEqual([]);
});
