// Peak resident memory to write a large file and to read it back.
const fs = require('node:fs');
const path = require('node:path');
const { assertAllEqual } = require('../lib/equality');
const { ratio, size, table } = require('../lib/markdown');
const { callInFreshProcess } = require('../lib/processes');
const { median } = require('../lib/stats');
const { times } = require('../lib/workloads');
const { WAYS } = require('../probes/peak-memory');

const PROBE = require.resolve('../probes/peak-memory');

function rowsOf(direction, task, rounds) {
  const ways = WAYS[direction];
  const runs = times(rounds, () => ways.map((way) => callInFreshProcess(PROBE, { ...task, way })));
  assertAllEqual(
    direction,
    runs.flat().map(({ digest }) => digest),
  );
  const medianOf = (field, index) => median(runs.map((run) => run[index][field]));
  return ways.map((way, index) => [
    `\`${way}\``,
    size(medianOf('before', index)),
    size(medianOf('peak', index)),
    ratio(medianOf('peak', index) / medianOf('peak', 0)),
  ]);
}

module.exports = function memory({ quick, scratch }) {
  const task = { file: path.join(scratch, 'rows.json'), bytes: quick ? 20e6 : 100e6 };
  const rounds = quick ? 1 : 3;
  // Writing comes first, and leaves the file that is then read.
  const rows = [...rowsOf('write', task, rounds), ...rowsOf('read', task, rounds)];
  return {
    blocks: [
      `Peak resident memory of a process that writes or reads ${size(fs.statSync(task.file).size)} ` +
        'of rows. They are ASCII, which the built-in holds in one byte a character. Below 1 is less.',
      table(['Call', 'Before the call', 'Peak', "Over the built-in's"], rows),
    ],
  };
};
