// Other libraries, each against the call of ours that does the same job.
const { dumps } = require('../..');
const { documentOf, loadDocuments } = require('../lib/documents');
const { decodeString, encodeBytes, encodeString, flatten } = require('../lib/jobs');
const { ratio, table } = require('../lib/markdown');
const { loadPeer } = require('../lib/peers');
const { geometricMean } = require('../lib/stats');
const { raceTable } = require('../lib/timing');
const { longRows } = require('../lib/workloads');

/** What `loads` does with a number's text, for the parsers that leave it to their caller. */
function exactNumber(text) {
  const number = Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER || /[.e]/i.test(text) ? number : BigInt(text);
}

/** The JSON Schema of values that are like all of `samples`. */
function schemaOf(samples) {
  const present = samples.filter((sample) => sample !== null);
  const nullable = present.length < samples.length;
  const [first] = present;
  if (Array.isArray(first)) return { type: 'array', items: schemaOf(present.flat()), nullable };
  if (present.every(Number.isInteger)) return { type: 'integer', nullable };
  if (typeof first !== 'object') return { type: typeof first, nullable };
  const properties = Object.keys(first).map((key) => [key, schemaOf(present.map((s) => s[key]))]);
  return { type: 'object', properties: Object.fromEntries(properties), nullable };
}

// Each of a comparison's `peers` turns its library and a document into the call to be timed.
function comparisonsOver(documents) {
  const parse =
    (library, { text }) =>
    () =>
      library.parse(text);
  const stringify =
    (library, { value }) =>
    () =>
      flatten(library.stringify(value));
  const numberWithKey = (key, text) => exactNumber(text);
  const rows = (name, options) => documentOf(name, JSON.stringify(longRows(1000, options)));
  return [
    {
      title: '`loads` of a string',
      job: decodeString,
      documents,
      peers: {
        'json-custom-numbers':
          (library, { text }) =>
          () =>
            library.parse(text, null, numberWithKey),
        'json-bigint': parse,
        'lossless-json':
          (library, { text }) =>
          () =>
            library.parse(text, null, exactNumber),
        simdjson: parse,
      },
    },
    {
      title: '`dumps`',
      job: encodeString,
      documents,
      peers: {
        'json-custom-numbers': stringify,
        'json-bigint': stringify,
        'lossless-json': stringify,
      },
    },
    {
      title: '`dumps` with `sort_keys`',
      job: { ...encodeString, ours: ({ value }) => flatten(dumps(value, { sort_keys: true })) },
      documents,
      peers: { 'safe-stable-stringify': stringify },
    },
    {
      title: '`dumpb` of 1,000 rows with a schema',
      job: encodeBytes,
      documents: [rows('ASCII rows'), rows('international rows', { international: true })],
      peers: {
        'fast-json-stringify'(compile, { value }) {
          const write = compile(schemaOf([value]));
          return () => Buffer.from(write(value));
        },
      },
    },
  ];
}

/** Whether a peer's call gives the expected result. A peer's failure is a finding, not an error. */
function agrees(call, digest, expected) {
  try {
    return digest(call()) === expected;
  } catch {
    return false;
  }
}

/** Us against those of `peers` that get this document right. */
function contestOf(job, document, peers) {
  const ours = () => job.ours(document);
  const expected = job.digest(ours());
  const entrants = peers
    .filter(({ skipped }) => skipped === undefined)
    .map((peer) => ({ peer, call: peer.prepare(peer.library, document) }))
    .filter(({ call }) => agrees(call, job.digest, expected));
  return {
    name: document.name,
    calls: [ours, ...entrants.map(({ call }) => call)],
    digest: job.digest,
    peers: entrants.map(({ peer }) => peer),
  };
}

/** A peer's cells: our lead as a mean and at its least, and a remark. */
function cellsOf(peer, contests, outcomes) {
  if (peer.skipped) return [peer.label, peer.skipped, '', ''];
  const leads = [];
  const failures = [];
  contests.forEach(({ name, peers }, index) => {
    if (peers.includes(peer)) leads.push(1 / outcomes[index].speeds[1 + peers.indexOf(peer)]);
    else failures.push(name);
  });
  const remark = failures.length > 0 ? `throws or differs on ${failures.join(', ')}` : '';
  const figures =
    leads.length > 0 ? [geometricMean(leads), Math.min(...leads)].map(ratio) : ['', ''];
  return [peer.label, remark, ...figures];
}

async function rowsOf({ title, job, documents, peers: preparers }, rounds) {
  const peers = [];
  for (const [name, prepare] of Object.entries(preparers)) {
    peers.push({ ...(await loadPeer(name)), prepare });
  }
  const contests = documents.map((document) => contestOf(job, document, peers));
  const [outcomes] = raceTable([contests], rounds);
  return peers.map((peer) => [title, ...cellsOf(peer, contests, outcomes)]);
}

module.exports = async function peers({ folder, quick }) {
  const rows = [];
  for (const comparison of comparisonsOver(loadDocuments(folder))) {
    rows.push(...(await rowsOf(comparison, quick ? 1 : 7)));
  }
  return {
    blocks: [
      "The other library's time over ours: above 1, we are faster. The parsers keep large integers " +
        'exact, but for simdjson.',
      table(['Ours', 'Library', 'Remark', 'geometric mean', 'worst'], rows, 3),
    ],
  };
};
