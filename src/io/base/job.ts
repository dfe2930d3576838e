import * as host from '../../host/index.js';
import { functionOption, illTyped } from '../../options/check.js';
import { isSignal, onAbort } from './abort.js';
import type { Signal } from './types.js';

/** Options of every async function. */
export interface AsyncOptions {
  /** Stops the work and releases what it holds. The function rejects with the signal's `reason`. */
  signal?: Signal | undefined;
  /** Called as bytes are read or written. The total is known when reading a regular file, a Blob or bytes. */
  on_progress?: ((bytes_done: number, bytes_total?: number) => void) | undefined;
}

/** The keys of `AsyncOptions`. */
export const ASYNC_OPTIONS = ['signal', 'on_progress'] as const;

// How long a job keeps the thread. A turn of the event loop costs some microseconds.
const SLICE_MS = 1;

/** Does nothing: the handler for a failure that is reported elsewhere. */
export function ignore(): void {}

/** What the parts of one async call share: its failure, its progress and its turns on the thread. */
export class Job {
  /** Set once the job is aborted or has failed. A box, since any value can be thrown. */
  failure: { reason: unknown } | undefined;
  /** Called when `failure` is set. */
  onFailure: () => void = ignore;
  readonly onProgress: AsyncOptions['on_progress'];

  private readonly signal: Signal | undefined;
  private stopWatching: () => void = ignore;
  private interruptWait: (reason: unknown) => void = ignore;
  /** On Node the global is a getter, which would cost as much as reading the time. */
  private readonly clock = performance;
  private sliceEnd = this.clock.now() + SLICE_MS;

  constructor(options: AsyncOptions | undefined) {
    this.onProgress = functionOption('on_progress', options?.on_progress);
    this.signal = options?.signal;
    if (this.signal !== undefined && !isSignal(this.signal)) {
      throw illTyped('signal', 'an AbortSignal', this.signal);
    }
  }

  /** Begins to watch the signal, until `stop`. */
  start(): void {
    const { signal } = this;
    if (signal?.aborted) this.fail(signal.reason);
    else if (signal) this.stopWatching = onAbort(signal, () => this.fail(signal.reason));
  }

  stop(): void {
    this.stopWatching();
  }

  /** Makes the current `wait`, and every later one, throw `reason`. The first reason stays. */
  fail(reason: unknown): void {
    if (this.failure) return;
    this.failure = { reason };
    this.interruptWait(reason);
    this.onFailure();
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure.reason;
  }

  /**
   * Waits for `promise`, but no longer than the job lives. One wait at a time. `Promise.race` with
   * a promise of failure would keep every chunk alive for as long as that promise is pending.
   */
  wait<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      promise.then(resolve, reject);
      if (this.failure) reject(this.failure.reason);
      else this.interruptWait = reject;
    });
  }

  /** Whether it is time to `giveWay`. */
  get isSliceOver(): boolean {
    return this.clock.now() >= this.sliceEnd;
  }

  /** Lets timers and I/O run. */
  async giveWay(): Promise<void> {
    await host.io.nextTurn();
    this.sliceEnd = this.clock.now() + SLICE_MS;
  }
}
