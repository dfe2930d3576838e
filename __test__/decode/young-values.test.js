// V8 may learn from one document to put later values straight into its old space, where each dead
// one would keep its strings alive until a full collection.
const { runIsolated } = require('../support/isolated.js');

const FLAGS = ['--expose-gc', '--allow-natives-syntax'];
/** Older versions of V8 decide only while the young space is at its largest. */
const FIXED_YOUNG_SPACE = ['--min-semi-space-size=16', '--max-semi-space-size=16'];

/** Runs in the child, with `inYoungSpace` defined: where the values of a late document are put. */
function youngAfterCollection({ loads }) {
  const rows = Array.from({ length: 1000 }, (_, id) => ({ id, one: ['a'], two: ['a', 'b'] }));
  const text = JSON.stringify(rows);
  const first = loads(text);
  gc({ type: 'minor' });
  for (let i = 0; i < 300; i++) loads(text);
  gc({ type: 'minor' });
  const row = loads(text)[first.length - 1];
  return [row, row.one, row.two].map(inYoungSpace);
}

test('values stay young after a collection has met the first document alive', () => {
  const scenario = `(ujson) => {
    const inYoungSpace = (value) => %InYoungGeneration(value);
    return (${youngAfterCollection})(ujson);
  }`;
  const flags = [...FLAGS, ...FIXED_YOUNG_SPACE];
  expect(runIsolated(scenario, { flags })).toEqual([true, true, true]);
});
