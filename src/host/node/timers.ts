import timers from 'node:timers';
import type { Io } from '../io.js';

// Taken now, before a test can put fakes in their place.
const { clearTimeout, setTimeout } = timers;

// Not imported, since only the async calls need it.
let promises: typeof import('node:timers/promises') | undefined;

// The same as `setImmediate`, but the fake timers of node:test, Jest and Sinon leave it alone.
export const nextTurn: Io['nextTurn'] = () =>
  (promises ??= require('node:timers/promises'))!.scheduler.yield();

export const setTimer: Io['setTimer'] = (callback, ms, keepsProcessAlive) => {
  const timer = setTimeout(callback, ms);
  if (!keepsProcessAlive) timer.unref();
  return () => clearTimeout(timer);
};
