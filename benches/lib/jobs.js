// The four jobs that "speed" means. Each takes a document: `{ name, bytes, text, value }`.
// `takes` makes the value from the text, for a job that needs one.
const { dumpb, dumps, loads } = require('../..');
const { digestOfJson, digestOfValue } = require('./equality');

/** The options under which strings are written as the built-in writes them. */
const UNESCAPED = { ensure_ascii: false, escape_forward_slashes: false };

const sink = { character: 0 };

/** Reads one character, so that a string made of pieces pays for being joined. */
function flatten(text) {
  sink.character = text.charCodeAt(text.length >> 1);
  return text;
}

const decodeBytes = {
  name: 'decode bytes',
  builtIn: ({ bytes }) => JSON.parse(bytes.toString()),
  ours: ({ bytes }) => loads(bytes),
  digest: digestOfValue,
};

const decodeString = {
  name: 'decode string',
  builtIn: ({ text }) => JSON.parse(text),
  ours: ({ text }) => loads(text),
  digest: digestOfValue,
};

const encodeBytes = {
  name: 'encode bytes',
  takes: JSON.parse,
  builtIn: ({ value }) => Buffer.from(JSON.stringify(value)),
  ours: ({ value }) => dumpb(value, UNESCAPED),
  digest: digestOfJson,
};

const encodeString = {
  name: 'encode string',
  takes: JSON.parse,
  builtIn: ({ value }) => flatten(JSON.stringify(value)),
  ours: ({ value }) => flatten(dumps(value)),
  digest: digestOfJson,
};

const JOBS = [decodeBytes, decodeString, encodeBytes, encodeString];
const JOB_NAMES = JOBS.map(({ name }) => name);

/** The contest of the built-in and us at one job on one document. */
function contestOf(job, document) {
  return {
    name: `${job.name}, ${document.name}`,
    calls: [() => job.builtIn(document), () => job.ours(document)],
    digest: job.digest,
  };
}

module.exports = {
  JOBS,
  JOB_NAMES,
  UNESCAPED,
  contestOf,
  decodeBytes,
  decodeString,
  encodeBytes,
  encodeString,
  flatten,
};
