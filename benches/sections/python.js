// For reference only: Python builds other objects, in another process, so nothing is interleaved.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { loadDocuments } = require('../lib/documents');
const { contestOf, decodeBytes, encodeBytes } = require('../lib/jobs');
const { table } = require('../lib/markdown');
const { geometricMean } = require('../lib/stats');
const { raceTable } = require('../lib/timing');

const PYTHON = process.env.UJSON_PYTHON || 'python3';
const PACKAGES = process.env.UJSON_PYTHONPATH || path.join(__dirname, '..', '..', '.ci', 'python');
const SCRIPT = path.join(__dirname, '..', 'probes', 'reference.py');

/** What reference.py prints, or `undefined` when there is no Python. */
function measureInPython(documents, rounds, scratch) {
  const files = documents.map(({ bytes }, index) => {
    const file = path.join(scratch, `${index}.json`);
    fs.writeFileSync(file, bytes);
    return file;
  });
  const { error, status, stdout, stderr } = spawnSync(PYTHON, [SCRIPT, String(rounds), ...files], {
    env: { ...process.env, PYTHONPATH: PACKAGES },
  });
  if (error?.code === 'ENOENT') return undefined;
  if (status !== 0) throw new Error(`${PYTHON} failed: ${error ?? stderr}`);
  return JSON.parse(stdout);
}

function measureInNode(documents, rounds) {
  const outcomes = raceTable(
    documents.map((document) => [decodeBytes, encodeBytes].map((job) => contestOf(job, document))),
    rounds,
  );
  return ['built-in', 'ujson-napi'].map((name, side) => ({
    name,
    seconds: outcomes.map(([decode, encode]) => ({
      decode: decode.seconds[side],
      encode: encode.seconds[side],
    })),
  }));
}

function throughputTable(direction, documents, libraries) {
  const columns = libraries.map(({ seconds }) =>
    seconds.map(
      (own, index) => own[direction] && documents[index].bytes.length / own[direction] / 1e6,
    ),
  );
  const mean = (rates) => (rates.includes(null) ? '' : `**${geometricMean(rates).toFixed(0)}**`);
  return table(
    [`MB/s to ${direction}`, ...libraries.map(({ name }) => name)],
    [
      ...documents.map(({ name }, index) => [
        name,
        ...columns.map((rates) => rates[index]?.toFixed(0) ?? 'fails'),
      ]),
      ['**geometric mean**', ...columns.map(mean)],
    ],
  );
}

function remarkOn({ name, version, skipped }) {
  if (skipped === undefined) return `${name} ${version}.`;
  return `${name} was skipped (${skipped}): set UJSON_PYTHONPATH to a folder that has it.`;
}

module.exports = function python({ folder, quick, scratch }) {
  const rounds = quick ? 3 : 7;
  const documents = loadDocuments(folder);
  const reference = measureInPython(documents, rounds, scratch);
  if (reference === undefined) {
    return { blocks: [`Skipped: there is no ${PYTHON}. UJSON_PYTHON names another interpreter.`] };
  }
  const libraries = [
    ...measureInNode(documents, rounds),
    ...reference.libraries.filter(({ skipped }) => skipped === undefined),
  ];
  return {
    blocks: [
      'From bytes and to bytes, but that ujson writes a `str`. ' +
        `Python ${reference.version}. ${reference.libraries.map(remarkOn).join(' ')}`,
      throughputTable('decode', documents, libraries),
      throughputTable('encode', documents, libraries),
    ],
  };
};
