const { setTimeout: sleep } = require('node:timers/promises');
const { secondsOf } = require('./timing');

const TICK_MILLISECONDS = 1;

/** The seconds from each tick to the next: `whole`, and `own`, which leaves out the `pauses`. */
function gapsBetween(ticks, pauses) {
  return ticks.slice(1).map((end, index) => {
    const start = ticks[index];
    const paused = pauses
      .filter(({ startTime }) => start <= startTime && startTime < end)
      .reduce((sum, { duration }) => sum + duration, 0);
    return { whole: (end - start) / 1000, own: (end - start - paused) / 1000 };
  });
}

/**
 * Times `call`, and adds to `delays` the gaps between the ticks of a fast timer meanwhile.
 * Unlike `monitorEventLoopDelay`, this also sees a stall before the first tick or after the last.
 */
async function secondsWithDelays(call, delays) {
  const pauses = [];
  const collector = new PerformanceObserver((list) => pauses.push(...list.getEntries()));
  collector.observe({ type: 'gc' });
  await sleep(0);
  const ticks = [performance.now()];
  const timer = setInterval(() => ticks.push(performance.now()), TICK_MILLISECONDS);
  try {
    return await secondsOf(call);
  } finally {
    ticks.push(performance.now());
    clearInterval(timer);
    // A pause is reported on a later turn.
    await sleep(TICK_MILLISECONDS);
    pauses.push(...collector.takeRecords());
    collector.disconnect();
    for (const gap of gapsBetween(ticks, pauses)) delays.push(gap);
  }
}

module.exports = { secondsWithDelays };
