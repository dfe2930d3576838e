const { spawnSync } = require('node:child_process');
const path = require('node:path');

const SEED = process.env.UJSON_TEST_SEED ?? '1';

function differential(flags, args, env) {
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    [...flags, path.join(__dirname, 'differential.js'), '--seed', SEED, ...args],
    { encoding: 'utf8', env: { ...process.env, ...env }, maxBuffer: 1 << 28 },
  );
  if (status !== 0) throw new Error(`It ended with ${signal ?? status}:\n${stderr.slice(0, 4000)}`);
  return stdout;
}

const countsIn = (output) =>
  output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('V8 confirms that each form is reached', () => {
  const [, ...descriptions] = differential([], ['--show']).split('\n@@');
  const reached = new Map();
  for (const description of descriptions) {
    const lineEnd = description.indexOf('\n');
    const { name, shows = '' } = JSON.parse(description.slice(0, lineEnd));
    // A collection may undo a form before it is described, so one of its samples is enough.
    reached.set(name, reached.get(name) || new RegExp(shows).test(description.slice(lineEnd)));
  }
  expect(reached.size).toBeGreaterThan(60);
  expect([...reached.keys()].filter((name) => !reached.get(name))).toEqual([]);
});

test('the direct writer, the portable one and the built-in agree', () => {
  const [{ cases, walked, errors, withUserCode }] = countsIn(differential([], []));
  for (const count of [cases - walked, walked, errors, withUserCode])
    expect(count).toBeGreaterThan(cases / 20);
});

test('they agree in a worker, while the collector moves everything', () => {
  const flags = ['--stress-compaction', '--max-semi-space-size=1'];
  const counts = countsIn(differential(flags, ['--cases', '700', '--workers', '1']));
  expect(counts.map(({ isMainThread }) => isMainThread).toSorted()).toEqual([false, true]);
});

(process.arch === 'x64' ? test : test.skip)('they agree with SSE2 alone', () => {
  const [{ cases }] = countsIn(differential([], ['--cases', '1000'], { UJSON_NAPI_SIMD: 'sse2' }));
  expect(cases).toBe(1000);
});
