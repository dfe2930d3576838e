// `ujson --json-lines` stays small over 4 GiB.
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { text } = require('node:stream/consumers');
const { pipeline } = require('node:stream/promises');
const large = require('./support');

const NODE_ARGS = [
  '--require',
  require.resolve('../../memory/report-peak'),
  require.resolve('../../../cli'),
];
const FLAGS = ['--json-lines', '--compact', '--no-ensure-ascii'];

large.runCase(async () => {
  const child = spawn(process.execPath, [...NODE_ARGS, ...FLAGS], {
    stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
  });
  const [exit, peakBytes] = await Promise.all([
    once(child, 'exit'),
    text(child.stdio[3]),
    pipeline(large.blockChunks('', ' \r\n', ''), child.stdin),
    large.step(`ujson ${FLAGS.join(' ')}`, () =>
      large.assertSameBytes(child.stdout, large.blockChunks('', '\n', '\n')),
    ),
  ]);
  assert.deepEqual(exit, [0, null]);
  large.assertSmallResident(Number.parseInt(peakBytes));
});
