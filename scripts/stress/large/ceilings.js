// The engine's own ceilings: passing one is a catchable error, where the built-in JSON may abort.
// Each case runs in a process of its own. Name one as an argument to run it alone.
const assert = require('node:assert/strict');
const { MAX_STRING_LENGTH } = require('node:buffer').constants;
const { spawnSync } = require('node:child_process');
const os = require('node:os');
const { dump, dumpb, dumps, iterload, loads, parse, stringify } = require('../../../index.js');

const TOO_LARGE = 'ERR_UJSON_TOO_LARGE';
const MEBIBYTE = 2 ** 20;

/** The bytes `open`, then `count` times `unit`, then `close`. */
function repeated(open, unit, count, close) {
  const end = open.length + count * Buffer.byteLength(unit);
  const bytes = Buffer.allocUnsafe(end + close.length).fill(unit, open.length, end);
  bytes.write(open);
  bytes.write(close, end);
  return bytes;
}

const zeros = (count) => repeated('[', '0,', count - 1, '0]');

function objectWithKeys(count, keyOf) {
  const bytes = Buffer.allocUnsafe(count * 16);
  let length = bytes.write('{');
  for (let index = 0; index < count; index++) {
    length += bytes.write(`"${keyOf(index)}":0,`, length);
  }
  bytes.write('}', length - 1);
  return bytes.subarray(0, length);
}

const CASES = {
  async 'too-many-items'() {
    const bytes = zeros(140_000_000);
    assert.throws(() => loads(bytes), { code: TOO_LARGE, message: /iterload/ });
    let count = 0;
    for await (const item of iterload(bytes)) count += item === 0 ? 1 : NaN;
    assert.equal(count, 140_000_000);
  },

  // An array that is pushed to aborts Node 20 near 113 million items.
  'most-items'() {
    const list = loads(zeros(120_000_000));
    assert.deepEqual([list.length, list.at(-1)], [120_000_000, 0]);
  },

  'too-long-a-string'() {
    const bytes = repeated('["', 'a', MAX_STRING_LENGTH + 1, '"]');
    assert.throws(() => loads(bytes), { code: TOO_LARGE, message: /string/ });
    assert.throws(() => parse(bytes), { name: 'RangeError', code: TOO_LARGE });
    bytes.write('{"');
    assert.throws(() => loads(Buffer.concat([bytes.subarray(0, -1), Buffer.from(':0}')])), {
      code: TOO_LARGE,
    });
  },

  // The limit is on characters, so more bytes than that are no fault.
  'longest-strings'() {
    assert.equal(loads(repeated('"', 'a', MAX_STRING_LENGTH, '"')).length, MAX_STRING_LENGTH);
    assert.equal(loads(repeated('"', '€', 200_000_000, '"')).length, 200_000_000);
  },

  'too-long-an-integer'() {
    const bytes = repeated('[', '9', 330_000_000, ']');
    assert.throws(() => loads(bytes, { max_int_digits: Infinity }), { code: TOO_LARGE });
  },

  // Past 2^23 names V8 takes seconds for each further one, or throws.
  'too-many-names'() {
    const bytes = objectWithKeys(9_000_000, (index) => `k${index}`);
    assert.throws(() => loads(bytes), { code: TOO_LARGE, message: /keys/ });
  },

  // Past 22,369,621 scattered indices V8 aborts.
  'too-many-indices'() {
    const bytes = objectWithKeys(23_000_000, (index) => 5000 + index * 61);
    assert.throws(() => loads(bytes), { code: TOO_LARGE, message: /keys/ });
  },

  'too-much-output'() {
    const value = Array(600).fill('x'.repeat(MEBIBYTE));
    const length = 600 * (MEBIBYTE + 3) + 1;
    assert.throws(() => dumps(value), {
      name: 'JSONEncodeError',
      code: TOO_LARGE,
      message: /dump\b/,
    });
    assert.throws(() => stringify(value), { name: 'RangeError', code: TOO_LARGE });
    assert.equal(dumpb(value).length, length);
    let written = 0;
    dump(value, { write: (text) => (written += text.length) });
    assert.equal(written, length);
  },
};

const NEEDED_GIB = 4;

async function runHere(name) {
  assert.ok(Object.hasOwn(CASES, name), `The cases are: ${Object.keys(CASES).join(', ')}`);
  await CASES[name]();
  assert.equal(dumps(loads('{"next": ["call"]}')), '{"next":["call"]}');
}

function runEach() {
  for (const name of Object.keys(CASES)) {
    if (Math.min(os.freemem(), process.constrainedMemory() || Infinity) < NEEDED_GIB * 2 ** 30) {
      console.log(`  skipped ${name}: it needs ${NEEDED_GIB} GiB of free memory`);
      continue;
    }
    const heap = `--max-old-space-size=${NEEDED_GIB * 1024}`;
    const { status } = spawnSync(process.execPath, [heap, __filename, name], { stdio: 'inherit' });
    console.log(`  ${status === 0 ? 'passed' : 'FAILED'} ${name}`);
    if (status !== 0) process.exitCode = 1;
  }
}

if (process.argv[2] === undefined) runEach();
else runHere(process.argv[2]);
