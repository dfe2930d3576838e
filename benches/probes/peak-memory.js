// One way to read or write a large file, alone in a process so that the peak is its own.
const fs = require('node:fs');
const { dump, dumpb, load, loads } = require('../..');
const { digestOfJson, digestOfValue } = require('../lib/equality');
const { UNESCAPED } = require('../lib/jobs');
const { peakResidentBytes } = require('../../scripts/memory/peak');
const { longRowsOfSize } = require('../lib/workloads');

// The first of each is the baseline.
const READERS = {
  "JSON.parse(readFileSync(file, 'utf8'))": (file) => JSON.parse(fs.readFileSync(file, 'utf8')),
  'loads(readFileSync(file))': (file) => loads(fs.readFileSync(file)),
  'load(file)': (file) => load(file),
};
const WRITERS = {
  'writeFileSync(file, JSON.stringify(value))': (value, file) =>
    fs.writeFileSync(file, JSON.stringify(value)),
  'writeFileSync(file, dumpb(value))': (value, file) =>
    fs.writeFileSync(file, dumpb(value, UNESCAPED)),
  'dump(value, file)': (value, file) => dump(value, file, UNESCAPED),
};

function read({ way, file }) {
  const before = peakResidentBytes();
  const value = READERS[way](file);
  return { before, peak: peakResidentBytes(), digest: digestOfValue(value) };
}

function write({ way, file, bytes }) {
  const value = longRowsOfSize(bytes);
  const before = peakResidentBytes();
  WRITERS[way](value, file);
  return { before, peak: peakResidentBytes(), digest: digestOfJson(fs.readFileSync(file)) };
}

module.exports = (task) => (task.way in READERS ? read(task) : write(task));
module.exports.WAYS = { read: Object.keys(READERS), write: Object.keys(WRITERS) };
