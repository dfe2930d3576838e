// What stays reachable after a call. Native memory is the business of scripts/stress/soak.js.
const { runIsolated } = require('./support/isolated.js');

/** Runs in the child: the megabytes of heap and buffers that a workload leaves behind. */
async function megabytesKept({ dumpb, dumps, loads, parse }, name) {
  const times = (length, make) => Array.from({ length }, (_, index) => make(index));
  const megabyte = 'x'.repeat(2 ** 20);
  const document = (id) =>
    `{"field":"${String(id).padStart(20)}","short":"s${id}","bulk":"${megabyte}"}`;
  // Until an error's stack is read, it holds the receiver of each call on it.
  const errorsOf = (action) =>
    times(200, (id) => {
      try {
        action(id);
      } catch (error) {
        return error;
      }
      throw new Error('Nothing was thrown');
    });
  const sourcesOf = (text) => {
    const sources = [];
    parse(text, (_key, _value, { source }) => sources.push(source));
    return sources;
  };
  const workloads = {
    'one field from each of 200 strings': () => times(200, (id) => loads(document(id)).field),
    'one field from each of 200 buffers': () =>
      times(200, (id) => loads(Buffer.from(document(id))).field),
    'one source from each of 200 documents': () => times(200, (id) => sourcesOf(document(id))[0]),
    'the source of a float from each of 200 documents': () =>
      times(200, (id) => sourcesOf(`[${id}.12345678901234,${document(id)}]`)[0]),
    'one error from each of 200 documents': () => errorsOf((id) => loads(`${document(id)}]`)),
    'one error from each of 200 revived documents': () =>
      errorsOf((id) => parse(`${document(id)}]`, (_, value) => value)),
    'one error from each of 200 values': () => errorsOf((id) => dumps([loads(document(id)), /x/])),
    'a huge string': () => void loads(dumpb(loads(dumps(megabyte.repeat(40))))),
    'a huge array': () => void parse(dumps(times(3_000_000, (id) => id + 0.5))),
    'huge keys': () => times(40, (id) => void loads(dumps({ [id + megabyte]: 1 }))),
    'ever-new keys': () =>
      times(
        30,
        (round) => void loads(dumps(times(5000, (id) => ({ [`${round} ${id}`.padEnd(100)]: 1 })))),
      ),
    'a value whose writing failed': () => {
      try {
        dumps([times(3_000_000, (id) => id + 0.5), [[{ text: megabyte.repeat(40), bad: /x/ }]]]);
      } catch {
        // Only what is left behind matters here.
      }
    },
  };

  async function megabytesUsed() {
    // Buffers are released a turn after the collection that finds them dead.
    for (let turn = 0; turn < 3; turn++) {
      globalThis.gc();
      await new Promise((resolve) => setImmediate(resolve));
    }
    const { heapUsed, external } = process.memoryUsage();
    return (heapUsed + external) / 2 ** 20;
  }

  loads(dumps([document(0)]));
  const before = await megabytesUsed();
  globalThis.kept = workloads[name]();
  return (await megabytesUsed()) - before;
}

test.each([
  'one field from each of 200 strings',
  'one field from each of 200 buffers',
  'one source from each of 200 documents',
  'the source of a float from each of 200 documents',
  'one error from each of 200 documents',
  'one error from each of 200 revived documents',
  'one error from each of 200 values',
  'a huge string',
  'a huge array',
  'huge keys',
  'ever-new keys',
  'a value whose writing failed',
])('little is held after %s', (input) => {
  expect(runIsolated(megabytesKept, { input, flags: ['--expose-gc'] })).toBeLessThan(16);
});
