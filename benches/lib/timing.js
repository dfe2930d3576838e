// Contenders take turns, and a ratio is the median of the ratios within each round, so that a
// burst of noise spoils a round and not the result.
//
// A contest is `{ name, calls, digest }`: functions that do the same job, the baseline first, and
// a function that gives equal strings for equal results. Its outcome is `{ seconds, speeds }`:
// the median time of each call, and the baseline's time over that call's.
const Benchmark = require('benchmark');
const { assertAllEqual } = require('./equality');
const { median } = require('./stats');

const WARM_UP_SECONDS = 0.06;
const TURN_SECONDS = 0.025;

/** The contenders' indexes in this round's order. It rotates, as each leaves garbage to the next. */
function turnOrder(calls, round) {
  return calls.map((_, turn) => (turn + round) % calls.length);
}

/** The outcome of `samples[contender][round]`, in seconds. */
function outcomeOf(samples) {
  return {
    seconds: samples.map(median),
    speeds: samples.map((own) => median(own.map((time, round) => samples[0][round] / time))),
  };
}

/** Seconds for one call, from one benchmark.js sample of `initCount` calls and `minTime` or more. */
function sample(fn, { initCount, minTime }) {
  const benchmark = new Benchmark({ fn, initCount, minTime, minSamples: 1, maxTime: -1 }).run();
  if (benchmark.error) throw benchmark.error;
  return benchmark.stats.mean;
}

/** Warms `call` up, and returns a function that times one turn of it. */
function prepareTurn(call) {
  let seconds = sample(call, { initCount: 1, minTime: WARM_UP_SECONDS });
  return () => {
    // With a real `minTime`, benchmark.js would throw away the turns that happened to be fast.
    seconds = sample(call, {
      initCount: Math.ceil(TURN_SECONDS / seconds),
      minTime: Number.MIN_VALUE,
    });
    return seconds;
  };
}

/**
 * The outcomes of contests whose calls are short and can be repeated. All are warmed up before any
 * is timed, and each round visits them all, so none has the engine or a quiet moment to itself.
 */
function raceRepeated(contests, rounds) {
  for (const { name, calls, digest } of contests) {
    assertAllEqual(
      name,
      calls.map((call) => digest(call())),
    );
  }
  const turns = contests.map(({ calls }) => calls.map(prepareTurn));
  const samples = turns.map((own) => own.map(() => []));
  for (let round = 0; round < rounds; round++) {
    turns.forEach((own, contest) => {
      for (const index of turnOrder(own, round)) samples[contest][index].push(own[index]());
    });
  }
  return samples.map(outcomeOf);
}

/** `raceRepeated` for the rows of a table of contests; the outcomes come in the same rows. */
function raceTable(rows, rounds) {
  const outcomes = raceRepeated(rows.flat(), rounds);
  return rows.map((row) => outcomes.splice(0, row.length));
}

/** The outcome of `measures`: functions, perhaps async, that each return the seconds a job took. */
async function raceMeasures(measures, rounds) {
  const samples = measures.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const index of turnOrder(measures, round)) samples[index].push(await measures[index]());
  }
  return outcomeOf(samples);
}

async function secondsOf(call) {
  const start = performance.now();
  await call();
  return (performance.now() - start) / 1000;
}

/** Runs each call of a contest once, and throws unless their results are equal. */
async function checkContest({ name, calls, digest }) {
  const digests = [];
  for (const call of calls) digests.push(digest(await call()));
  assertAllEqual(name, digests);
}

/** The outcome of a contest whose calls, perhaps async, are long enough to be timed one by one. */
async function raceSingly(contest, rounds) {
  await checkContest(contest);
  return raceMeasures(
    contest.calls.map((call) => () => secondsOf(call)),
    rounds,
  );
}

module.exports = { checkContest, raceMeasures, raceRepeated, raceSingly, raceTable, secondsOf };
