// iterencode and iterload stay small over 4 GiB.
const { iterencode, iterload } = require('../../..');
const large = require('./support');

large.runCase(async () => {
  await large.step('iterencode', () =>
    large.assertSameBytes(iterencode(large.BLOCKS, large.PLAIN), large.blockChunks('[', ',', ']')),
  );
  await large.step('iterload of JSON Lines', () =>
    large.assertAllBlocks(iterload(large.blockChunks('', '\r\n', ''), { lines: true })),
  );
  large.assertSmallResident();
});
