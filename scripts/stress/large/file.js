// A document of over 4 GiB, written to a file and read back.
const assert = require('node:assert/strict');
const { createReadStream } = require('node:fs');
const { dump, iterload, load } = require('../../..');
const large = require('./support');

const FILE = 'blocks.json';

large.runCase(async () => {
  await large.step('dump', () => dump({ blocks: large.BLOCKS }, FILE, large.PLAIN));
  await large.step('iterload', () => large.assertAllBlocks(iterload(FILE, { at: '/blocks' })));
  await large.step('load', () => {
    const { blocks } = load(FILE, { object_hook: large.keepBlockNumber });
    assert.deepEqual(blocks, [...large.BLOCKS.keys()]);
  });
  large.assertSmallResident();
  await large.step("the bytes are the built-in JSON's", () =>
    large.assertSameBytes(createReadStream(FILE), large.blockChunks('{"blocks":[', ',', ']}')),
  );
});
