const { setTimeout: sleep } = require('node:timers/promises');
const { secondsOf } = require('./timing');

const TICK_MILLISECONDS = 1;

/**
 * Times `call`, and adds to `delays` the seconds between the ticks of a fast timer meanwhile.
 * Unlike `monitorEventLoopDelay`, this also sees a stall before the first tick or after the last.
 */
async function secondsWithDelays(call, delays) {
  await sleep(0);
  let lastTick = performance.now();
  const tick = () => {
    const now = performance.now();
    delays.push((now - lastTick) / 1000);
    lastTick = now;
  };
  const timer = setInterval(tick, TICK_MILLISECONDS);
  try {
    return await secondsOf(call);
  } finally {
    tick();
    clearInterval(timer);
  }
}

module.exports = { secondsWithDelays };
