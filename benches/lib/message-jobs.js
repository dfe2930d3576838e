// Further jobs on messages, each beside the way that the built-in would do the same.
const { loads, parse, stringify } = require('../..');
const { digest, digestOfValue } = require('./equality');
const { flatten } = require('./jobs');
const { loadPeer } = require('./peers');

const NEEDS_SOURCES = { skipped: 'needs Node 22' };
const whereSourcesExist = (job) => ({
  ...job,
  prepare: () => (JSON.rawJSON ? job : NEEDS_SOURCES),
});

function keepInteger(_, value, { source }) {
  const isRounded = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return isRounded && /^-?\d+$/.test(source) ? BigInt(source) : value;
}

const spellBigInt = (_, value) => (typeof value === 'bigint' ? JSON.rawJSON(`${value}`) : value);
const readExactly = (text) => JSON.parse(text, keepInteger);

const exactParse = whereSourcesExist({
  name: '`parse`, beside an exact reviver',
  builtIn: ({ text }) => readExactly(text),
  ours: ({ text }) => parse(text),
  digest: (value) => digest(JSON.stringify(value, spellBigInt)),
});

const exactStringify = whereSourcesExist({
  name: '`stringify`, beside an exact replacer',
  takes: readExactly,
  builtIn: ({ value }) => flatten(JSON.stringify(value, spellBigInt)),
  ours: ({ value }) => flatten(stringify(value)),
  digest,
});

const reviveDate = (key, value) =>
  typeof value === 'string' && key.endsWith('_at') ? new Date(value) : value;

const revived = {
  name: '`parse` with a reviver, beside the built-in with the same',
  builtIn: ({ text }) => JSON.parse(text, reviveDate),
  ours: ({ text }) => parse(text, reviveDate),
  digest: digestOfValue,
};

const HOOKED = { object_hook: (object) => object };
const hooked = {
  name: '`loads` with an `object_hook`, beside plain `JSON.parse`',
  builtIn: ({ text }) => JSON.parse(text),
  ours: ({ text }) => loads(text, HOOKED),
  digest: digestOfValue,
};

// Results that are quick to make could be slow to use.
const writtenAgain = {
  name: '`JSON.stringify` of what a first pass of `loads` made, beside that of its own',
  takes: (text) => [JSON.parse(text), loads(text, { big_ints: 'number' })],
  builtIn: ({ value }) => flatten(JSON.stringify(value[0])),
  ours: ({ value }) => flatten(JSON.stringify(value[1])),
  digest,
};

const PICKED = { pick: ['$.action', '$.repository.full_name', '$.sender.id'] };
const threeFields = (event) => [event.action, event.repository?.full_name, event.sender?.id];

const picked = {
  name: '`pick` of three fields from bytes, beside `JSON.parse`',
  builtIn: ({ bytes }) => threeFields(JSON.parse(bytes.toString())),
  ours: ({ bytes }) => threeFields(loads(bytes, PICKED)),
  digest: digestOfValue,
};

const pickedLazily = {
  name: "the same `pick`, beside npm simdjson's `lazyParse`",
  async prepare() {
    const { library, skipped } = await loadPeer('simdjson');
    if (skipped) return { skipped };
    const paths = PICKED.pick.map((path) => path.slice('$.'.length));
    const valueAt = (tape, path) => {
      try {
        return tape.valueForKeyPath(path);
      } catch {
        // It has no other way to say that a key is absent.
        return undefined;
      }
    };
    const builtIn = ({ bytes }) => {
      const tape = library.lazyParse(bytes.toString());
      return paths.map((path) => valueAt(tape, path));
    };
    return { ...picked, builtIn };
  },
};

const MESSAGE_JOBS = [
  exactParse,
  exactStringify,
  revived,
  hooked,
  writtenAgain,
  picked,
  pickedLazily,
];

module.exports = { MESSAGE_JOBS };
