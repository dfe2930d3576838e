// The four jobs on each document, against the built-in JSON.
const { loadDocuments } = require('../lib/documents');
const { JOBS, JOB_NAMES, contestOf } = require('../lib/jobs');
const { megabytesPerSecond, speedTable, table } = require('../lib/markdown');
const { raceTable } = require('../lib/timing');

function throughputTable(documents, outcomes) {
  const rows = documents.map(({ name, bytes }, index) => [
    name,
    ...outcomes[index].map(({ seconds: [builtIn, ours] }) =>
      [ours, builtIn].map((time) => megabytesPerSecond(bytes.length, time)).join(' / '),
    ),
  ]);
  return table(['Document', ...JOB_NAMES], rows);
}

module.exports = function speed({ folder, quick }) {
  const documents = loadDocuments(folder);
  const outcomes = raceTable(
    documents.map((document) => JOBS.map((job) => contestOf(job, document))),
    quick ? 3 : 11,
  );
  const speeds = outcomes.map((row) => row.map((outcome) => outcome.speeds[1]));
  return {
    blocks: [
      "The built-in's time over ours, with all documents in one warm process. Above 1 is faster.",
      speedTable(documents, JOB_NAMES, speeds),
      "The same in MB/s, ours / the built-in's.",
      throughputTable(documents, outcomes),
    ],
  };
};
