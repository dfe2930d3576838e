const STOP_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'];

/** Ends the process as `signal` would have. */
function raise(signal: NodeJS.Signals): void {
  try {
    process.kill(process.pid, signal);
  } catch {
    // Windows cannot send SIGHUP or SIGBREAK. `process.exit` would wait for a read of a silent pipe.
    process.kill(process.pid, 'SIGTERM');
  }
}

/** Runs `work`. A signal ends the process as it usually would, but only after `work` has cleaned up. */
export async function untilStopped<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const stop = new AbortController();
  for (const signal of STOP_SIGNALS) process.once(signal, () => stop.abort(signal));
  try {
    return await work(stop.signal);
  } finally {
    for (const signal of STOP_SIGNALS) process.removeAllListeners(signal);
    if (stop.signal.aborted) raise(stop.signal.reason);
  }
}
