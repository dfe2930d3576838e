// Inputs on which a careless parser or writer is quadratic, and the cost of one of them at one size.
const fs = require('node:fs');
const { dumpb, loadAsync, loads } = require('../..');
const { assertAllEqual, digest, digestOfJson, digestOfValue } = require('../lib/equality');
const { peakResidentBytes } = require('../../scripts/memory/peak');
const { raceMeasures } = require('../lib/timing');
const { longRowsOfSize, times, uniqueKeys } = require('../lib/workloads');

// An object that fits one window of the direct writer is written several times as fast as a larger one.
// That step is not growth, so both sizes lie beyond it.
const WIDE_OBJECT_KEYS = 8e4;

const parse = (bytes) => JSON.parse(bytes.toString());
const asItIs = (bytes) => bytes;

function depthOf(nested) {
  let depth = 0;
  for (let level = nested; level !== undefined; level = level[0]) depth++;
  return String(depth);
}

function sortKeys(object) {
  return Object.fromEntries(Object.entries(object).toSorted(([a], [b]) => (a < b ? -1 : 1)));
}

function* oneByteChunks(bytes) {
  for (let at = 0; at < bytes.length; at++) yield bytes.subarray(at, at + 1);
}

// From a document's bytes, a way makes the `input` of our `call` and the `expected` digest of its
// result. `builtIn` does the same job, where the built-in can.
const READ = {
  input: asItIs,
  call: loads,
  builtIn: parse,
  digest: digestOfValue,
  expected: digestOfJson,
};
const WRITE = {
  input: parse,
  call: dumpb,
  builtIn: (value) => Buffer.from(JSON.stringify(value)),
  digest: digestOfJson,
  expected: digestOfJson,
};
const BOTH = { read: READ, write: WRITE };

const members = (count, key) => times(count, (index) => `"${key(index)}":${index}`).join();

/** Each case's `text(scale)` grows in proportion to `scale`. */
const CASES = {
  'a long string': { text: (scale) => `"${'plain text'.repeat(2e5 * scale)}"`, ways: BOTH },
  'all escapes': { text: (scale) => `"${'\\n\\"\\u00e9\\\\'.repeat(1e5 * scale)}"`, ways: BOTH },
  'one long number': {
    text: (scale) => `0.${'1234567890'.repeat(2e5 * scale)}`,
    ways: { read: READ },
  },
  'many long integers': {
    text: (scale) => `[${Array(4e3 * scale).fill('1234567890'.repeat(25))}]`,
    ways: { read: READ },
  },
  'a wide object': {
    text: (scale) => `{${members(WIDE_OBJECT_KEYS * scale, uniqueKeys())}}`,
    ways: BOTH,
  },
  'deep nesting': {
    text: (scale) => '['.repeat(1e5 * scale) + ']'.repeat(1e5 * scale),
    // JSON.stringify, and so the usual digest, runs out of stack here.
    ways: {
      read: {
        ...READ,
        call: (bytes) => loads(bytes, { max_depth: Infinity }),
        digest: depthOf,
        expected: (bytes) => depthOf(parse(bytes)),
      },
      write: {
        ...WRITE,
        call: (value) => dumpb(value, { max_depth: Infinity }),
        builtIn: undefined,
        digest,
        expected: digest,
      },
    },
  },
  'unique keys': {
    text(scale) {
      const key = uniqueKeys();
      return `[${times(1e4 * scale, () => `{${members(2, key)}}`)}]`;
    },
    ways: BOTH,
  },
  'duplicate keys': {
    text: (scale) => `{${members(1e5 * scale, (index) => `key${index % 10}`)}}`,
    ways: { read: READ },
  },
  'sorted keys': {
    text: (scale) => `{${members(WIDE_OBJECT_KEYS * scale, uniqueKeys())}}`,
    ways: {
      write: {
        ...WRITE,
        call: (value) => dumpb(value, { sort_keys: true }),
        builtIn: undefined,
        expected: (bytes) => digestOfValue(sortKeys(parse(bytes))),
      },
    },
  },
  'one-byte chunks': {
    // Half is one token, which must not be scanned again for each chunk.
    text: (scale) =>
      JSON.stringify([longRowsOfSize(2e4 * scale), 'long text '.repeat(2e3 * scale)]),
    ways: {
      read: { ...READ, call: (bytes) => loadAsync(oneByteChunks(bytes)), builtIn: undefined },
    },
  },
};

/** Not the clock's: a busy machine interrupts a long call more often than a short one. */
async function cpuSecondsOf(call) {
  const before = process.cpuUsage();
  await call();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

module.exports = async function growth({ name, direction, file, rounds }) {
  const way = CASES[name].ways[direction];
  const idle = peakResidentBytes();
  const bytes = fs.readFileSync(file);
  const input = way.input(bytes);
  const result = await way.call(input);
  const memory = peakResidentBytes() - idle;
  assertAllEqual(`${name}, ${direction}`, [way.expected(bytes), way.digest(result)]);
  const calls = way.builtIn ? [way.call, way.builtIn] : [way.call];
  const measures = calls.map((call) => () => cpuSecondsOf(() => call(input)));
  const [seconds, builtInSeconds] = (await raceMeasures(measures, rounds)).seconds;
  return { memory, seconds, builtInSeconds };
};
module.exports.CASES = CASES;
