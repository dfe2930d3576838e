// Shapes get code of their own as they are used. Neither a result nor a hook's calls may show it.
const { runIsolated } = require('../support/isolated.js');
const { anyText, documents, finiteNumber, sample } = require('../support/random.js');
const { HOT } = require('../support/routes.js');

/** Runs in the child: what each text gives after so many readings, with all that user code saw. */
function readAfterUses({ loads, parse }, { texts, uses }) {
  const compiled = { copiers: 0, builders: 0 };
  globalThis.Function = new Proxy(Function, {
    construct(target, args) {
      const made = new target(...args);
      compiled[args.at(-1).includes('...') ? 'copiers' : 'builders']++;
      return made;
    },
  });
  const show = (value) => require('node:util').inspect(value, { depth: null });
  for (const text of texts) for (let use = 0; use < uses; use++) loads(text);

  const results = texts.map((text) => {
    const log = [];
    const note = (value) => (log.push(show(value)), value);
    const readAnother = (value) => (loads(texts[log.length % texts.length]), note(value));
    note(loads(text));
    note(loads(text, { object_hook: readAnother, parse_float: note }));
    note(loads(text, { object_pairs_hook: note, parse_int: readAnother, proto_keys: 'remove' }));
    note(parse(text, (key, value, { source }) => (note([key, source]), value)));
    return log;
  });
  return { results, compiled };
}

test('results and the calls to hooks are the same cold, hot and without code generation', () => {
  const values = sample(documents(anyText, finiteNumber), 300);
  // Few enough shapes that each is compiled.
  const texts = values
    .map((value) => JSON.stringify(value))
    .filter((text) => text.includes('":') && text.length < 200)
    .slice(0, 40);
  texts.push(JSON.stringify(Object.fromEntries([...'abcdefgh'].map((key) => [key, key]))));
  const run = (uses, flags) =>
    runIsolated(readAfterUses, { input: { texts, uses }, flags, env: { NODE_OPTIONS: '' } });
  const plain = run(HOT, ['--disallow-code-generation-from-strings']);
  const hot = run(HOT);
  expect(plain.compiled).toEqual({ copiers: 0, builders: 0 });
  expect(hot.compiled.copiers).toBeGreaterThan(0);
  expect(hot.compiled.builders).toBeGreaterThan(10);
  expect(hot.results).toEqual(plain.results);
  expect(run(0).results).toEqual(plain.results);
});

test('a setter that a hook puts on Object.prototype catches no later member', () => {
  const outcome = runIsolated(({ loads }) => {
    let caught = 0;
    const trap = { configurable: true, set: () => void caught++ };
    const object_hook = (object) => (Object.defineProperty(Object.prototype, 'a', trap), object);
    const text = '[{"a":1},{"a":2},{"a":3,"constructor":4},{"a":5,"7":6}]';
    return { value: loads(text, { object_hook }), caught };
  });
  const value = [{ a: 1 }, { a: 2 }, { a: 3, constructor: 4 }, { a: 5, 7: 6 }];
  expect(outcome).toEqual({ value, caught: 0 });
});

test('a JSON.parse that was replaced before loading is never called', () => {
  const text = `[{"a":1,"1000":2},{${Array.from({ length: 30 }, (_, i) => `"k${i}":${i}`)}}]`;
  const value = runIsolated(
    (entry, input) => {
      JSON.parse = () => ({ replaced: true });
      return require(entry).loads(input);
    },
    { input: text, load: false },
  );
  expect(value).toEqual(JSON.parse(text));
});

test('hooks may read with hooks of their own, and catch what those throw', () => {
  const { loads } = require('../..');
  const rows = Array.from({ length: 50 }, (_, id) => ({ id, text: `a string of its own, ${id}` }));
  const longer = JSON.stringify([rows, rows, rows]);
  function failAfterReading() {
    loads(longer);
    throw new Error('inner');
  }
  function object_hook(object) {
    expect(() => loads('[{"x":1}]', { object_hook: failAfterReading })).toThrow('inner');
    return object;
  }
  expect(loads(JSON.stringify(rows), { object_hook })).toEqual(rows);
});
