// How time and memory grow with the input. Each size has a process of its own, for its own peak.
// It fails if either grows much faster than the input does.
const fs = require('node:fs');
const path = require('node:path');
const { milliseconds, size, table } = require('../lib/markdown');
const { callInFreshProcess } = require('../lib/processes');
const { CASES } = require('../probes/growth');

const PROBE = require.resolve('../probes/growth');
const SCALES = [1, 10];
// Half way, on a scale of ratios, between the worst that a cache explains (20) and quadratic (100).
const MOST_GROWTH = 45;

const span = (pair, format) => pair.map(format).join(' → ');
const growth = ([small, large]) => (small === undefined ? '' : `${(large / small).toFixed(1)}×`);

function checkGrowth(title, [small, large]) {
  if (large > MOST_GROWTH * small) {
    throw new Error(`${title} grew ${growth([small, large])} for ten times the input`);
  }
}

function rowsOf(name, rounds, scratch) {
  const files = SCALES.map((scale) => {
    const file = path.join(scratch, `${scale}.json`);
    fs.writeFileSync(file, CASES[name].text(scale));
    return file;
  });
  return Object.keys(CASES[name].ways).map((direction) => {
    const costs = files.map((file) => callInFreshProcess(PROBE, { name, direction, file, rounds }));
    const pairOf = (field) => costs.map((cost) => cost[field]);
    // A small case that takes less than this has stayed in the cache, and touched no new page.
    const seconds = pairOf('seconds').map((time) => Math.max(time, 0.003));
    checkGrowth(`The time of ${name}, ${direction},`, seconds);
    // A small case may fit in memory that the process had already, and so seem to need none.
    const memory = pairOf('memory').map((bytes) => Math.max(bytes, 2 ** 20));
    checkGrowth(`The memory of ${name}, ${direction},`, memory);
    return [
      `${name}, ${direction}`,
      span(files, (file) => size(fs.statSync(file).size)),
      span(pairOf('seconds'), milliseconds),
      growth(pairOf('seconds')),
      growth(pairOf('builtInSeconds')),
      span(pairOf('memory'), size),
      growth(pairOf('memory')),
    ];
  });
}

module.exports = function scaling({ quick, scratch }) {
  const rows = Object.keys(CASES).flatMap((name) => rowsOf(name, quick ? 3 : 5, scratch));
  return {
    blocks: [
      'Linear cost grows about 10 times, and more where the larger size no longer fits a cache or ' +
        "the engine's young generation; quadratic cost would grow 100 times. " +
        `More than ${MOST_GROWTH} is a failure. Memory is the peak of ` +
        "one call above an idle process's, with its input and result.",
      table(['Case', 'Size', 'CPU time', 'Growth', "Built-in's growth", 'Memory', 'Growth'], rows),
    ],
  };
};
