// Who gets the direct writer, and that nobody else has V8's heap read.
const path = require('node:path');
const { runIsolated } = require('../support/isolated.js');

const COPIES = path.join(__dirname, 'copies.js');
const VALUE = '{"a":[1,"é",null]}';

/** Runs in the child, which first takes on the given `process.versions` and globals. */
function load(_, { copies, versions = {}, globals = {}, wanted, value }) {
  for (const [name, version] of Object.entries(versions))
    Object.defineProperty(process.versions, name, { value: version });
  Object.assign(globalThis, globals);
  const { calls, loadWith, watchAddon } = require(copies);
  watchAddon();
  try {
    const { writer, stringify } = loadWith(wanted);
    const text = stringify(JSON.parse(value));
    return { writer, text, isTested: calls.testLayout > 0, isUsed: calls.writeDocument > 0 };
  } catch (error) {
    return { error: `${error}` };
  }
}

const outcomeOf = (wanted, input, env) =>
  runIsolated(load, {
    load: false,
    env,
    input: { copies: COPIES, wanted, value: VALUE, ...input },
  });
const UNTOUCHED = { writer: 'portable', text: VALUE, isTested: false, isUsed: false };

test.each(['', 'direct'])('this Node gets the direct writer when asked for %p', (wanted) => {
  expect(outcomeOf(wanted)).toEqual({
    writer: 'direct',
    text: VALUE,
    isTested: true,
    isUsed: true,
  });
});

test('it can be turned off, and a misspelt setting is refused', () => {
  expect(outcomeOf('portable')).toEqual(UNTOUCHED);
  expect(outcomeOf('off').error).toMatch(/^RangeError: UJSON_NAPI_WRITER must be .* not 'off'/);
});

test.each([
  { versions: { bun: '1.4.4' } },
  { versions: { deno: '2.9.6' } },
  { versions: { electron: '40.0.0' } },
  { globals: { Bun: {} } },
])('another runtime that names a listed V8 is not even tested: %j', (input) => {
  expect(outcomeOf('', input)).toEqual(UNTOUCHED);
  expect(outcomeOf('direct', input).error).toMatch(/cannot be had: it runs only on Node itself/);
});

test('an unlisted V8 is declined by its version alone', () => {
  const input = { versions: { v8: '15.1.7.2-node.1' } };
  expect(outcomeOf('', input)).toEqual({ ...UNTOUCHED, isTested: true });
  expect(outcomeOf('direct', input).error).toMatch(/V8 15\.1\.7\.2-node\.1 .* is not among/);
});

test.each(
  ['11.3.244', '12.4.254', '13.6.233', '14.6.202'].filter(
    (branch) => !process.versions.v8.startsWith(branch),
  ),
)('the self-test declines the layout of %s', (branch) => {
  const input = { versions: { v8: `${branch}.1` } };
  expect(outcomeOf('', input)).toEqual({ ...UNTOUCHED, isTested: true });
  expect(outcomeOf('direct', input).error).toMatch(/differs from the known one in/);
});

test('the addon reads nothing until the self-test has passed', () => {
  function goAround(_, copies) {
    const { calls, loadWith, watchAddon } = require(copies);
    watchAddon();
    loadWith('portable');
    try {
      const numbers = [0, 0, 9, 99, 1, 0, 0];
      return calls.addon.createEngine().writeDocument(new ArrayBuffer(1024), [], {}, ...numbers);
    } catch (error) {
      return error.message;
    }
  }
  expect(runIsolated(goAround, { load: false, input: COPIES })).toMatch(
    /self-test has not been passed/,
  );
});

test('prototypes that were patched before loading are honoured, by the direct writer', () => {
  function patchThenLoad(entry) {
    Date.prototype.toISOString = function toISOString() {
      return '1970-01-01T00:00:00.001Z';
    };
    BigInt.prototype.toJSON = () => 'big';
    Array.prototype.toJSON = () => 'list';
    const { writer, stringify } = require(entry);
    const value = { date: new Date(5), big: 1n, list: [] };
    return { writer, text: stringify(value), builtIn: JSON.stringify(value) };
  }
  const env = { UJSON_NAPI_WRITER: '' };
  const { writer, text, builtIn } = runIsolated(patchThenLoad, { load: false, env });
  expect([writer, text]).toEqual(['direct', builtIn]);
});
