// What the large cases share: a document of over 4 GiB whose text the built-in JSON can vouch for.
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { peakResidentBytes } = require('../../memory/peak');

const FOUR_GIB = 2 ** 32;
const RESIDENT_LIMIT_MB = 256;

/** The options under which this package and the built-in JSON spell the document alike. */
const PLAIN = { ensure_ascii: false };

const ROWS = Array.from({ length: 1000 }, (_, id) => ({
  id,
  price: id + 0.125,
  name: `Zoë "${id}" 🚀`,
  note: `Row ${id} of a block. `.repeat(12),
}));
const ROWS_BYTES = Buffer.from(JSON.stringify(ROWS));

/** Numbered blocks that share their rows, so that the value is small and its text is not. */
const BLOCKS = Array.from({ length: Math.ceil(FOUR_GIB / ROWS_BYTES.length) + 10 }, (_, block) => ({
  block,
  rows: ROWS,
}));

/** The text of the blocks in chunks, with `separator` between them. */
function* blockChunks(open, separator, close) {
  for (const { block } of BLOCKS) {
    yield Buffer.from(`${block === 0 ? open : separator}{"block":${block},"rows":`);
    yield ROWS_BYTES;
    yield Buffer.from('}');
  }
  yield Buffer.from(close);
}

/** Throws unless `block` is the block of that number. Quicker than a deep comparison. */
function assertBlock(block, number) {
  assert.equal(block.block, number);
  assert.equal(block.rows.length, ROWS.length);
  ROWS.forEach(({ id, price, name, note }, index) => {
    const row = block.rows[index];
    assert(row.id === id && row.price === price && row.name === name && row.note === note);
  });
}

async function assertAllBlocks(blocks) {
  let count = 0;
  for await (const block of blocks) assertBlock(block, count++);
  assert.equal(count, BLOCKS.length);
}

/** An `object_hook` that checks each block and keeps only its number, so that the whole fits. */
function keepBlockNumber(object) {
  if (!('block' in object)) return object;
  assertBlock(object, object.block);
  return object.block;
}

async function fingerprint(chunks) {
  const hash = createHash('sha256');
  let bytes = 0;
  for await (const chunk of chunks) {
    hash.update(chunk);
    bytes += chunk.length;
  }
  return { bytes, sha256: hash.digest('hex') };
}

async function assertSameBytes(actualChunks, expectedChunks) {
  const actual = await fingerprint(actualChunks);
  assert.deepEqual(actual, await fingerprint(expectedChunks));
  assert(actual.bytes > FOUR_GIB);
}

/** `count` bytes, made by repeating `block`. */
function* repeated(block, count) {
  for (let left = count; left > 0; left -= block.length) yield block.subarray(0, left);
}

/** Runs one part of a case, and says how long it took. */
async function step(title, work) {
  const start = performance.now();
  await work();
  console.log(`  ${title} (${((performance.now() - start) / 1000).toFixed(1)} s)`);
}

function assertSmallResident(peakBytes = peakResidentBytes()) {
  const peak = Math.round(peakBytes / 1e6);
  console.log(`  at most ${peak} MB resident`);
  assert(peak < RESIDENT_LIMIT_MB, `more than ${RESIDENT_LIMIT_MB} MB were resident`);
}

/** Runs a case. One that leaves its promise pending would otherwise exit as if it had passed. */
function runCase(check) {
  process.exitCode = 1;
  check().then(() => (process.exitCode = 0));
}

module.exports = {
  assertAllBlocks,
  assertSameBytes,
  assertSmallResident,
  blockChunks,
  BLOCKS,
  FOUR_GIB,
  keepBlockNumber,
  PLAIN,
  repeated,
  runCase,
  step,
};
