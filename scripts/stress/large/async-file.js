// The same round trip, without blocking.
const assert = require('node:assert/strict');
const { statSync } = require('node:fs');
const { dumpAsync, loadAsync } = require('../../..');
const large = require('./support');

const FILE = 'blocks.json';

large.runCase(async () => {
  let progress;
  const on_progress = (...counts) => (progress = counts);

  await large.step('dumpAsync', () =>
    dumpAsync(large.BLOCKS, FILE, { ...large.PLAIN, on_progress }),
  );
  const { size } = statSync(FILE);
  assert(size > large.FOUR_GIB);
  assert.deepEqual(progress, [size]);

  await large.step('loadAsync', async () => {
    const blocks = await loadAsync(FILE, { object_hook: large.keepBlockNumber, on_progress });
    assert.deepEqual(blocks, [...large.BLOCKS.keys()]);
  });
  assert.deepEqual(progress, [size, size]);
  large.assertSmallResident();
});
