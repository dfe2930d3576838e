// A fault past 4 GiB: its offset, line and column each need more than 32 bits.
const assert = require('node:assert/strict');
const { iterload, loadAsync } = require('../../..');
const { FOUR_GIB, repeated, runCase, step } = require('./support');

function* faultAfter(filler) {
  yield Buffer.from('["é",');
  yield* repeated(Buffer.alloc(2 ** 20, filler), FOUR_GIB);
  yield Buffer.from('  oops]');
}

runCase(async () => {
  const fault = { code: 'ERR_UJSON_SYNTAX', pos: FOUR_GIB + 8 };
  await step('in one long line', () =>
    assert.rejects(loadAsync(faultAfter(' ')), { ...fault, lineno: 1, colno: FOUR_GIB + 8 }),
  );
  await step('after 2^32 lines', async () => {
    const items = iterload(faultAfter('\n'));
    assert.equal((await items.next()).value, 'é');
    await assert.rejects(items.next(), { ...fault, lineno: FOUR_GIB + 1, colno: 3 });
  });
});
