const assert = require('node:assert/strict');
const { loads } = require('../../..');
const { EXPECTED, HEAD, ITEM, lengthFor } = require('./float-document');
const { runCase, step } = require('./support');

runCase(async () => {
  const bytes = new Uint8Array(lengthFor(HEAD.length));
  bytes.set(HEAD);
  for (let offset = HEAD.length; offset < bytes.length; offset += ITEM.length) {
    bytes.set(ITEM.subarray(0, bytes.length - offset), offset);
  }
  await step(`a float 2^32 + 0 to ${HEAD.length} bytes from the end of one buffer`, () => {
    for (let remainder = HEAD.length; remainder >= 0; remainder--) {
      const document = bytes.subarray(0, lengthFor(remainder));
      document[document.length - 1] = ']'.charCodeAt(0);
      assert.deepEqual(loads(document), EXPECTED);
    }
  });
});
