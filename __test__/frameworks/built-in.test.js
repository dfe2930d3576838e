// On a new V8 the adapters write with the built-in, until the process has made a marker. Each
// scenario has a process of its own, and must give the same text on either route.
const { runIsolated } = require('../support/isolated');

const HAS_FAST_BUILT_IN = Number(process.versions.node.split('.')[0]) >= 25;

/** Sends each value through `res.json`, before and after a marker has been made. */
async function repliesTo(entry, sources) {
  const load = require('node:module').createRequire(entry);
  const { raw, float } = load('ujson-napi');
  const { send } = load('./__test__/frameworks/support/servers');
  const app = load('express')().use(load('ujson-napi/express').json());
  let make, calls;
  app.get('/', (_, response) => response.json([make(raw, float, () => calls++)]));
  app.use((error, _request, response, _next) => response.end(`${error instanceof TypeError}`));
  const server = app.listen(0, '127.0.0.1');
  await require('node:events').once(server, 'listening');
  const replies = [];
  for (const source of [...sources, 'raw("1")', ...sources]) {
    [make, calls] = [new Function('raw', 'float', 'count', `return ${source}`), 0];
    const { body } = await send(server.address().port, {});
    replies.push({ text: body.replace(/^\[(.*)\]$/, '$1'), calls });
  }
  server.close().closeAllConnections();
  return { before: replies.slice(0, sources.length), after: replies.slice(-sources.length) };
}

const DEEP = 'Array(20000).fill().reduce((inner) => [inner], new Date(0))';

/** The source of a value, its text, and whether the built-in walks it in vain. */
const WITHOUT_MARKERS = [
  ['{ get id() { count(); return -(2n ** 64n); } }', '{"id":-18446744073709551616}', false],
  ['{ toJSON: () => (count(), [1n, 1e21, "\\ud800é"]) }', '[1,1e+21,"\\ud800é"]', false],
  ['{ get a() { count(); return JSON.stringify(1n); } }', 'true', false],
  ['{ toJSON: () => (count(), 2n ** 64n) }', '18446744073709551616', true],
  ['{ get id() { count(); return Object(5n); } }', '{"id":5}', true],
  [
    `{ toJSON: () => (count(), ${DEEP}) }`,
    `${'['.repeat(20000)}"1970-01-01T00:00:00.000Z"${']'.repeat(20000)}`,
    true,
  ],
];

test.each([
  ['values without markers', WITHOUT_MARKERS],
  ['a marker', [['{ a: raw("1.10"), get b() { count(); } }', '{"a":1.10}', false]]],
  ['a first raw from toJSON', [['{ toJSON: () => (count(), raw("1.10")) }', '1.10', true]]],
  ['a first float from toJSON', [['{ toJSON: () => (count(), float(4)) }', '4', true]]],
  [
    "the app's own BigInt.prototype.toJSON",
    [['(count(), BigInt.prototype.toJSON = () => "own", 1n)', '"own"', false]],
  ],
])('both routes agree on %s', (_, cases) => {
  const input = cases.map(([source]) => source);
  const { before, after } = runIsolated(repliesTo, {
    input,
    load: false,
    env: { NODE_OPTIONS: '' },
  });
  expect(after).toEqual(cases.map(([, text]) => ({ text, calls: 1 })));
  expect(before).toEqual(
    cases.map(([, text, isInVain]) => ({ text, calls: isInVain && HAS_FAST_BUILT_IN ? 2 : 1 })),
  );
});
