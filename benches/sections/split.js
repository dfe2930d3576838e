// A CPU profile does not tell an addon's frames from V8's own native code. So each of the
// addon's functions gets a JS wrapper before the package loads, and a sample with that wrapper on
// its stack counts as Rust. The package calls the addon a window at a time: wrappers cost little.
const { Session } = require('node:inspector/promises');
const { loadDocuments } = require('../lib/documents');
const { table } = require('../lib/markdown');
const { checkContest } = require('../lib/timing');

const SAMPLING_MICROSECONDS = 200;
const PARTS = ['Rust', 'JS', 'collector'];

function wrapFunctions(engine) {
  for (const [name, native] of Object.entries(engine)) {
    if (typeof native !== 'function') continue;
    engine[name] = function insideAddon(...args) {
      return native(...args);
    };
  }
  return engine;
}

function wrapAddonWhenItLoads() {
  const { dlopen } = process;
  process.dlopen = (module, ...rest) => {
    dlopen(module, ...rest);
    const { createEngine } = module.exports;
    module.exports.createEngine = (...args) => wrapFunctions(createEngine(...args));
  };
}

function repeatFor(seconds, call) {
  const end = performance.now() + seconds * 1000;
  // In batches, so that reading the clock is no part of a small document's profile.
  for (let batch = 1; performance.now() < end; batch++) {
    for (let done = 0; done < batch; done++) call();
  }
}

/** The share of a profile's samples in each of `PARTS`. */
function sharesOf({ nodes }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const partStartedBy = new Map([
    ['insideAddon', 'Rust'],
    [repeatFor.name, 'JS'],
    ['(garbage collector)', 'collector'],
  ]);
  const hits = PARTS.map(() => 0);
  const visit = ({ callFrame, hitCount, children = [] }, outerPart) => {
    const part = partStartedBy.get(callFrame.functionName) ?? outerPart;
    if (part !== undefined) hits[PARTS.indexOf(part)] += hitCount;
    for (const id of children) visit(byId.get(id), part);
  };
  visit(nodes[0], undefined);
  const total = hits.reduce((sum, count) => sum + count);
  return hits.map((count) => count / total);
}

async function profileShares(session, call, seconds) {
  await session.post('Profiler.start');
  repeatFor(seconds, call);
  return sharesOf((await session.post('Profiler.stop')).profile);
}

function meanShares(list) {
  return PARTS.map((_, part) => list.reduce((sum, shares) => sum + shares[part], 0) / list.length);
}

function percentages(shares) {
  return shares.map((share) => (share * 100).toFixed(0).padStart(2)).join(' / ');
}

module.exports = async function split({ folder, quick }) {
  wrapAddonWhenItLoads();
  const { JOBS, JOB_NAMES, contestOf } = require('../lib/jobs');
  const seconds = quick ? 0.1 : 0.4;
  const documents = loadDocuments(folder);
  const contests = documents.map((document) => JOBS.map((job) => contestOf(job, document)));
  for (const contest of contests.flat()) {
    await checkContest(contest);
    repeatFor(seconds / 4, contest.calls[1]);
  }

  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: SAMPLING_MICROSECONDS });
  const shares = contests.map(() => []);
  for (const [index, row] of contests.entries()) {
    for (const { calls } of row)
      shares[index].push(await profileShares(session, calls[1], seconds));
  }
  session.disconnect();

  const means = JOBS.map((_, column) => meanShares(shares.map((row) => row[column])));
  if (means.some(([rust]) => rust === 0)) throw new Error("the addon's functions were not wrapped");
  return {
    blocks: [
      `Percent of a CPU profile's samples: ${PARTS.join(' / ')}. ` +
        'Rust includes the Node-API calls that it makes, such as those that create strings.',
      table(
        ['Document', ...JOB_NAMES],
        [
          ...documents.map(({ name }, index) => [name, ...shares[index].map(percentages)]),
          ['**mean**', ...means.map((mean) => `**${percentages(mean)}**`)],
        ],
      ),
    ],
  };
};
