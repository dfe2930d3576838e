// Failed calls, abandoned iterators and finished documents leave nothing behind.
const assert = require('node:assert/strict');
const { dump, iterload, loadAsync, loads } = require('../../..');
const { runCase } = require('./support');

// Any of these leaks would cost 200 MB or more.
const ALLOWED_GROWTH_MB = 40;

async function residentMB() {
  globalThis.gc();
  // Native memory is freed by finalizers, which run on a later turn.
  await new Promise(setImmediate);
  globalThis.gc();
  return process.memoryUsage.rss() / 1e6;
}

async function assertFlat(title, times, work) {
  for (let round = 0; round < times / 5; round++) await work(round);
  const before = await residentMB();
  for (let round = 0; round < times; round++) await work(round);
  const growth = (await residentMB()) - before;
  console.log(`  ${title}, ${times} times: ${growth.toFixed(1)} MB more resident`);
  assert(growth < ALLOWED_GROWTH_MB);
}

runCase(async () => {
  const value = Array(100).fill('x'.repeat(100));
  const error = new Error('no room');
  const write = () => {
    throw error;
  };
  await assertFlat('a writer that throws', 100_000, () =>
    assert.throws(() => dump(value, { write }), error),
  );

  const bytes = Buffer.from(JSON.stringify(value));
  await assertFlat('an iterload that is left early', 50_000, async () => {
    const items = iterload(bytes);
    await items.next();
    await items.return();
  });

  const kept = [];
  const textFor = (id) =>
    JSON.stringify({ id: `${id}`.padStart(20), rest: Array(100).fill(value) });
  await assertFlat('one short field kept from each of three documents of 1 MB', 200, async (id) => {
    kept.push(loads(textFor(id)).id, loads(Buffer.from(textFor(id))).id);
    kept.push((await loadAsync([textFor(id)])).id);
  });
  assert.equal(kept.at(-1), '199'.padStart(20));
});
