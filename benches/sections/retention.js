// Decoding is not paid for when the call returns: results that live on cost the collector, and
// strings or objects of a lazy kind cost whoever reads them.
const { loadDocuments } = require('../lib/documents');
const { decodeBytes, decodeString } = require('../lib/jobs');
const { size, speedTable } = require('../lib/markdown');
const { raceSingly } = require('../lib/timing');

/** Visits every key and value, and one character of each string. */
function checksum(value) {
  if (typeof value === 'string') return value === '' ? 0 : value.charCodeAt(value.length >> 1);
  if (typeof value !== 'object' || value === null) return value ? 1 : 0;
  let sum = 0;
  if (Array.isArray(value)) for (const item of value) sum += checksum(item);
  else for (const key in value) sum += key.length + checksum(value[key]);
  return sum;
}

// Each decodes `count` times, and returns something that shows what was decoded.
const USES = {
  dropped(decode, count) {
    for (let done = 1; done < count; done++) decode();
    return decode();
  },
  kept(decode, count) {
    return Array.from({ length: count }, decode)[0];
  },
  read(decode, count) {
    let sum = 0;
    for (let done = 0; done < count; done++) sum += checksum(decode());
    return sum;
  },
};

const COLUMNS = Object.entries({ bytes: decodeBytes, string: decodeString }).flatMap(
  ([input, job]) =>
    Object.entries(USES).map(([fate, use]) => ({ name: `${input}, ${fate}`, job, use })),
);

module.exports = async function retention({ folder, quick }) {
  // The results of a full batch outgrow the young generation, so the kept ones are promoted.
  const batchBytes = quick ? 2e6 : 16e6;
  const documents = loadDocuments(folder);
  const speeds = [];
  for (const document of documents) {
    const count = Math.ceil(batchBytes / document.bytes.length);
    const row = [];
    for (const { name, job, use } of COLUMNS) {
      const contest = {
        name: `${name}, ${document.name}`,
        calls: [job.builtIn, job.ours].map((decode) => () => use(() => decode(document), count)),
        digest: job.digest,
      };
      row.push((await raceSingly(contest, quick ? 3 : 5)).speeds[1]);
    }
    speeds.push(row);
  }
  return {
    blocks: [
      `The built-in's time over ours to decode a document again and again, ${size(batchBytes)} in ` +
        'all, when each result is dropped, kept to the end, or read through.',
      speedTable(
        documents,
        COLUMNS.map(({ name }) => name),
        speeds,
      ),
    ],
  };
};
