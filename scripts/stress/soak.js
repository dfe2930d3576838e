// Makes mixed calls, with failures and ever-new keys, and exits with 1 if resident memory still
// grows after the warm-up.
//
//   node scripts/stress/soak.js [CALLS]               a million by default
//   node scripts/stress/soak.js CALLS --unmeasured    only make the calls, as leaks.sh does
const assert = require('node:assert/strict');
const { parseArgs } = require('node:util');
const v8 = require('node:v8');
const vm = require('node:vm');
const {
  dump,
  dumpb,
  dumps,
  engine,
  iterencode,
  iterload,
  loadAsync,
  loads,
  parse,
  raw,
  stringify,
} = require('../../index.js');

// The fallback is silent, and a soak of the WebAssembly would say nothing about the addon.
assert.equal(engine, process.env.UJSON_NAPI_ENGINE || 'native', 'the engine in use');

const SAMPLES = 20;
const WARM_UP_SAMPLES = 8;
// Allocators wander by a few megabytes. Over a million calls, this much is 20 bytes a call.
const ALLOWED_GROWTH_MB = 8;

const LONG_TEXT = 'é€🚀 "quoted"\n'.repeat(300);
// More than a window, so that the call is suspended and buffers grow.
const LARGE = Array.from({ length: 3000 }, (_, id) => ({
  id,
  text: `row ${id} of a large document`,
}));

const record = (turn) => ({
  id: turn,
  ratio: turn / 7,
  tags: ['a', 'é'],
  [`key ${turn}`]: { [`€${turn}`]: null },
});
const sometimesLarge = (turn) => (turn % 101 === 0 ? LARGE : LONG_TEXT);
const roundTrip = (value, read, write) => assert.deepEqual(read(write(value)), value);
const failsWith = (code, action) => assert.throws(action, { code });

function fail() {
  throw Object.assign(new Error('from user code'), { code: 'USER' });
}

const STEPS = [
  (turn) => roundTrip(record(turn), loads, dumps),
  (turn) => roundTrip(record(turn), loads, dumpb),
  (turn) => roundTrip([sometimesLarge(turn), turn], parse, stringify),
  (turn) => roundTrip([2n ** 200n + BigInt(turn), LONG_TEXT], loads, dumpb),
  (turn) => roundTrip(record(turn), loads, (value) => Buffer.from(dumps(value), 'utf16le')),
  // A shape that becomes hot and is never seen again.
  (turn) =>
    roundTrip(Array(turn % 23 === 0 ? 300 : 2).fill({ [`hot ${turn}`]: turn }), loads, dumps),
  (turn) =>
    dumps(record(turn), { indent: `${turn}`, separators: [`,${turn}`, ':'], sort_keys: true }),
  (turn) => dumps(new Map([[turn, raw(`${turn}.0`)]]), { dialect: 'python' }),
  (turn) => dumpb(record(turn), { dialect: 'canonical' }),
  (turn) =>
    loads(dumps(record(turn)), { duplicate_keys: 'error', object_hook: (o) => loads(dumps(o)) }),
  (turn) =>
    parse(
      stringify(record(turn), (_, value) => value),
      (_, value) => value,
    ),
  (turn) =>
    failsWith('ERR_UJSON_TRUNCATED', () => loads(dumpb([sometimesLarge(turn)]).subarray(0, -3))),
  (turn) => failsWith('ERR_UJSON_SYNTAX', () => loads(`{"key ${turn}":[${'9'.repeat(100)},]}`)),
  (turn) => failsWith('ERR_UJSON_ENCODING', () => loads(Buffer.from(`["\\n${turn}é"]`, 'latin1'))),
  (turn) => failsWith('ERR_UJSON_DEPTH', () => loads(`{"${turn}":${'['.repeat(2000)}`)),
  (turn) =>
    failsWith('ERR_UJSON_NAN', () => dumps([sometimesLarge(turn), NaN], { allow_nan: false })),
  (turn) => failsWith('USER', () => dumpb([sometimesLarge(turn), { toJSON: fail }])),
  (turn) => failsWith('USER', () => loads(dumps(record(turn)), { parse_int: fail })),
  (turn) => failsWith('USER', () => dump([sometimesLarge(turn)], { write: fail })),
  // Left half-way, for the collector to find.
  (turn) =>
    iterencode([sometimesLarge(turn)])
      [Symbol.iterator]()
      .next(),
  (turn) => assert.rejects(loadAsync([`["${turn}`, LONG_TEXT]), { code: 'ERR_UJSON_SYNTAX' }),
  async (turn) => {
    for await (const item of iterload([`[${turn},"unfinished`])) return assert.equal(item, turn);
  },
];

async function run(from, to) {
  for (let turn = from; turn < to; turn++) {
    await STEPS[turn % STEPS.length](turn);
    // Native memory is finalised from the event loop, which turns all the time in a service.
    if (turn % 1000 === 0) await new Promise(setImmediate);
  }
}

async function residentMegabytes() {
  v8.setFlagsFromString('--expose-gc');
  vm.runInNewContext('gc')();
  await new Promise(setImmediate);
  return process.memoryUsage.rss() / 2 ** 20;
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

async function measure(calls) {
  const share = Math.ceil(calls / SAMPLES);
  const samples = [];
  for (let done = 0; samples.length < SAMPLES; done += share) {
    await run(done, done + share);
    samples.push(await residentMegabytes());
    console.log(`${String(done + share).padStart(9)} calls  ${samples.at(-1).toFixed(1)} MB`);
  }
  const growth =
    median(samples.slice(-4)) - median(samples.slice(WARM_UP_SAMPLES, WARM_UP_SAMPLES + 4));
  const isFlat = growth <= ALLOWED_GROWTH_MB;
  console.log(
    `${isFlat ? 'flat' : 'GROWING'}: ${growth.toFixed(1)} MB more than after the warm-up, on the ${engine} engine`,
  );
  process.exitCode = isFlat ? 0 : 1;
}

const { values, positionals } = parseArgs({
  options: { unmeasured: { type: 'boolean' } },
  allowPositionals: true,
});
const calls = Number(positionals[0] ?? 1_000_000);
if (!Number.isSafeInteger(calls) || calls < 1) {
  console.error('usage: node scripts/stress/soak.js [CALLS] [--unmeasured]');
  process.exitCode = 2;
} else if (values.unmeasured) {
  run(0, calls);
} else {
  measure(calls);
}
