// What `parse`, `stringify` and the decoder's guards cost beside plain `loads` and `dumps`.
const { dumps, loads, parse, stringify } = require('../..');
const { loadDocuments } = require('../lib/documents');
const { digestOfJson, digestOfValue } = require('../lib/equality');
const { flatten } = require('../lib/jobs');
const { speedTable } = require('../lib/markdown');
const { raceTable } = require('../lib/timing');

const EACH_GUARD = {
  duplicate_keys: { duplicate_keys: 'error' },
  proto_keys: { proto_keys: 'error' },
  max_bytes: { max_bytes: 2 ** 30 },
};
const GUARDS = { ...EACH_GUARD, 'all three': Object.assign({}, ...Object.values(EACH_GUARD)) };

function contestsOf({ name, bytes, text, value }) {
  const guarded = Object.values(GUARDS).map((options) => () => loads(bytes, options));
  return [
    {
      name: `parse, ${name}`,
      calls: [() => loads(text), () => parse(text)],
      digest: digestOfValue,
    },
    {
      name: `stringify, ${name}`,
      calls: [() => flatten(dumps(value)), () => flatten(stringify(value))],
      digest: digestOfJson,
    },
    { name: `guards, ${name}`, calls: [() => loads(bytes), ...guarded], digest: digestOfValue },
  ];
}

function extraTime(speed) {
  const percent = Math.round((1 / speed - 1) * 100);
  return `${percent > 0 ? '+' : ''}${percent}%`;
}

module.exports = function dropin({ folder, quick }) {
  const documents = loadDocuments(folder);
  const outcomes = raceTable(documents.map(contestsOf), quick ? 3 : 9);
  const speeds = outcomes.map((row) => row.flatMap((outcome) => outcome.speeds.slice(1)));
  return {
    blocks: [
      'The extra time that `parse` takes over `loads`, `stringify` over `dumps`, and `loads` of ' +
        'bytes with a guard over the same without.',
      speedTable(documents, ['parse', 'stringify', ...Object.keys(GUARDS)], speeds, extraTime),
    ],
  };
};
