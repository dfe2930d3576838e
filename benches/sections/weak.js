// Where learning a document's shapes cannot pay: cold starts, new keys, and tiny documents.
const fs = require('node:fs');
const path = require('node:path');
const { documentOf, loadDocuments } = require('../lib/documents');
const { assertAllEqual } = require('../lib/equality');
const { JOBS, JOB_NAMES, contestOf } = require('../lib/jobs');
const { milliseconds, ratio, size, table } = require('../lib/markdown');
const { callInFreshProcess } = require('../lib/processes');
const { median } = require('../lib/stats');
const { checkContest, raceMeasures, raceTable, secondsOf } = require('../lib/timing');
const { longRowsOfSize, manyShapes, times, uniqueKeys } = require('../lib/workloads');

const FIRST_CALL = require.resolve('../probes/first-call');
const LOAD_TIME = require.resolve('../probes/load-time');
const FIRST_CALL_BYTES = 500e3;
const NEW_KEYS_IN_A_DOCUMENT = 20_000;

function rowOf(label, { bytes }, outcomes) {
  return [label, size(bytes.length), ...outcomes.map(({ speeds }) => ratio(speeds[1]))];
}

/** Generated rows, and the two documents of the folder that are nearest in size, if any is near. */
function firstCallDocuments(folder) {
  const distance = ({ bytes }) => Math.abs(bytes.length - FIRST_CALL_BYTES);
  const near = (folder === undefined ? [] : loadDocuments(folder))
    .filter((document) => distance(document) < FIRST_CALL_BYTES / 2)
    .toSorted((a, b) => distance(a) - distance(b));
  const rows = documentOf('long rows', JSON.stringify(longRowsOfSize(FIRST_CALL_BYTES)));
  return [rows, ...near.slice(0, 2)];
}

async function firstCallRow(document, scratch, rounds) {
  const file = path.join(scratch, 'first-call.json');
  fs.writeFileSync(file, document.bytes);
  const outcomes = [];
  for (const jobName of JOB_NAMES) {
    const call = (side) => callInFreshProcess(FIRST_CALL, { file, jobName, side });
    const sides = ['builtIn', 'ours'];
    assertAllEqual(
      `first call to ${jobName}, ${document.name}`,
      sides.map((side) => call(side).digest),
    );
    const measures = sides.map((side) => () => call(side).seconds);
    outcomes.push(await raceMeasures(measures, rounds));
  }
  return rowOf(`first call in a process: ${document.name}`, document, outcomes);
}

/** Every call gets keys of its own: with a shared document, the second would find them interned. */
async function newKeysRow(label, makeText, rounds) {
  const outcomes = [];
  for (const job of JOBS) {
    await checkContest(contestOf(job, documentOf(label, makeText())));
    const measures = [job.builtIn, job.ours].map((call) => () => {
      const bytes = Buffer.from(makeText());
      const text = bytes.toString();
      const value = job.name.startsWith('encode') ? JSON.parse(text) : undefined;
      return secondsOf(() => call({ bytes, text, value }));
    });
    outcomes.push(await raceMeasures(measures, rounds));
  }
  return rowOf(`keys that never repeat: ${label}`, documentOf(label, makeText()), outcomes);
}

/** Makers of JSON text. They build no objects, which would show the keys to the engine. */
function newKeysTexts() {
  const key = uniqueKeys();
  const members = (count, json) => times(count, (index) => `"${key()}":${json(index)}`).join();
  const record = (index) => `{"count":${index},"state":"open"}`;
  return {
    'one map of records': () => `{${members(NEW_KEYS_IN_A_DOCUMENT, record)}}`,
    'small objects': () =>
      `[${times(NEW_KEYS_IN_A_DOCUMENT / 4, () => `{${members(4, String)}}`).join()}]`,
  };
}

function warmRow(name, value, rounds) {
  const document = documentOf(name, JSON.stringify(value));
  const [outcomes] = raceTable([JOBS.map((job) => contestOf(job, document))], rounds);
  return rowOf(name, document, outcomes);
}

module.exports = async function weak({ folder, quick, scratch }) {
  const rounds = quick ? 3 : 9;
  const loadSeconds = median(times(2 * rounds + 1, () => callInFreshProcess(LOAD_TIME, {})));
  const rows = [];
  for (const document of firstCallDocuments(folder)) {
    rows.push(await firstCallRow(document, scratch, rounds));
  }
  rows.push(warmRow('a tiny document', { id: 1234, name: 'Josephine' }, rounds));
  rows.push(warmRow('4,000 shapes in 1,000 dictionaries', manyShapes(4000), rounds));
  for (const [label, makeText] of Object.entries(newKeysTexts())) {
    rows.push(await newKeysRow(label, makeText, 2 * rounds + 1));
  }
  return {
    blocks: [
      "The built-in's time over ours.",
      table(['Case', 'Size', ...JOB_NAMES], rows),
      `Loading the package takes ${milliseconds(loadSeconds)}.`,
    ],
  };
};
