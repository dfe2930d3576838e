const { runIsolated } = require('../support/isolated.js');

/** Runs in the child: starts workers that each read and write documents with keys of their own. */
async function runWorkers(entry, { count, rounds, loadInMain }) {
  const { once } = require('node:events');
  const { Worker } = require('node:worker_threads');

  function work() {
    const { parentPort, threadId, workerData } = require('node:worker_threads');
    const { dumpb, dumps, loads } = require(workerData.entry);
    const rows = Array.from({ length: 5000 }, (_, id) => ({
      [`t${threadId}`]: id,
      text: `a longer text ${id}`,
    }));
    const text = JSON.stringify(rows);
    let right = true;
    for (let round = 1; ; round++) {
      right &&= dumps(loads(dumpb(rows))) === text;
      if (round === workerData.rounds) parentPort.postMessage(right);
    }
  }

  if (loadInMain) require(entry);
  const reports = await Promise.all(
    Array.from({ length: count }, async () => {
      const worker = new Worker(`(${work})()`, { eval: true, workerData: { entry, rounds } });
      const [right] = await once(worker, 'message');
      // The worker never stops by itself, so this ends it in the middle of some call.
      await worker.terminate();
      return right;
    }),
  );
  const { dumps, loads } = require(entry);
  return { reports, after: dumps(loads('{"a": [1.5]}')) };
}

test.each([
  ['several at once, beside the main thread', { count: 4, rounds: 10, loadInMain: true }],
  ['several that load the package before the main thread does', { count: 4, rounds: 2 }],
  ['one alone, gone before the main thread loads it', { count: 1, rounds: 1 }],
])('workers are right, and can be terminated: %s', (_, input) => {
  expect(runIsolated(runWorkers, { input, load: false })).toEqual({
    reports: Array(input.count).fill(true),
    after: '{"a":[1.5]}',
  });
});

test('a worker may exit inside a hook, and what it made outlives it', () => {
  const result = runIsolated(
    async (entry) => {
      const { once } = require('node:events');
      const { Worker } = require('node:worker_threads');
      function work() {
        const { parentPort, workerData } = require('node:worker_threads');
        const { dumpb, dumps, loads } = require(workerData);
        const long = 'x'.repeat(1_000_000);
        parentPort.postMessage([dumps(long), dumpb(long), loads(dumpb(long))]);
        dumps([long, { toJSON: () => loads('[{}]', { object_hook: () => process.exit(7) }) }]);
      }
      const worker = new Worker(`(${work})()`, { eval: true, workerData: entry });
      const [[made], [code]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
      return { code, lengths: made.map((item) => /x+/.exec(Buffer.from(item))[0].length) };
    },
    { load: false },
  );
  expect(result).toEqual({ code: 7, lengths: [1_000_000, 1_000_000, 1_000_000] });
});
