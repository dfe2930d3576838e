import { hasMethod } from './arguments.js';
import type { Signal } from './types.js';

export function isSignal(value: unknown): value is Signal {
  return hasMethod(value, 'addEventListener') && hasMethod(value, 'removeEventListener');
}

/** Listens to one signal, for all the calls that share it. */
class Watch {
  private readonly callbacks = new Set<() => void>();
  private readonly signals: Signal[];
  private readonly notify = () => this.callbacks.forEach((callback) => callback());

  constructor(signal: Signal) {
    this.signals = [signal];
    // An earlier listener can keep the event from ours, but not from a signal that follows this one.
    try {
      this.signals.push(AbortSignal.any([signal]));
    } catch {
      // An older runtime, or a look-alike of a signal.
    }
  }

  add(callback: () => void): void {
    if (this.callbacks.add(callback).size > 1) return;
    for (const signal of this.signals) signal.addEventListener('abort', this.notify);
  }

  remove(callback: () => void): void {
    if (!this.callbacks.delete(callback) || this.callbacks.size > 0) return;
    for (const signal of this.signals) signal.removeEventListener('abort', this.notify);
  }
}

// Node 20 remembers every follower of a signal, so a long-lived one must not get one for each call.
const watches = new WeakMap<Signal, Watch>();

/** Calls back when `signal` aborts, perhaps twice. Returns a function that cancels this. */
export function onAbort(signal: Signal, callback: () => void): () => void {
  const watch = watches.get(signal) ?? new Watch(signal);
  watches.set(signal, watch);
  watch.add(callback);
  return () => watch.remove(callback);
}
