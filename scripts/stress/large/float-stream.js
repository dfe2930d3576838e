const assert = require('node:assert/strict');
const { Readable } = require('node:stream');
const { loadAsync } = require('../../..');
const { EXPECTED, HEAD, ITEM, lengthFor } = require('./float-document');
const { repeated, runCase, step } = require('./support');

function* chunksFor(remainder) {
  yield HEAD;
  yield* repeated(ITEM, lengthFor(remainder) - HEAD.length - 1);
  yield Buffer.from(']');
}

runCase(async () => {
  for (const remainder of [0, 5]) {
    await step(`a float 2^32 + ${remainder} bytes from the end of a stream`, async () => {
      assert.deepEqual(await loadAsync(Readable.from(chunksFor(remainder))), EXPECTED);
    });
  }
});
