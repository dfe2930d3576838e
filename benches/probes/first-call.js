// The first call in a process. The package is loaded for both sides, and is not part of the time.
const fs = require('node:fs');
const { JOBS } = require('../lib/jobs');

module.exports = function firstCall({ file, jobName, side }) {
  const job = JOBS.find(({ name }) => name === jobName);
  const bytes = fs.readFileSync(file);
  const text = bytes.toString();
  // Parsing before a decoding job would leave the engine with the document's keys and shapes.
  const value = jobName.startsWith('encode') ? JSON.parse(text) : undefined;
  const start = process.hrtime.bigint();
  const result = job[side]({ bytes, text, value });
  const nanoseconds = process.hrtime.bigint() - start;
  return { seconds: Number(nanoseconds) / 1e9, digest: job.digest(result) };
};
