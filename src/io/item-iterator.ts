import type { AsyncDecoder } from './async-decoder.js';
import { ignore, type Job } from './base/job.js';
import type { ClosableIterator } from './base/types.js';

// Where the runtime has no `await using`, compilers look for the registered symbol.
const ASYNC_DISPOSE: symbol = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

/**
 * Not an async generator, which takes several promises for each item, and cannot be closed before
 * its first item or while it waits for a silent source. Its fields are `#private`, so that nothing
 * can take them for data.
 */
class ItemIterator<T> implements AsyncIterableIterator<T> {
  #items: unknown[] = [];
  #index = 0;
  #isDone = false;
  // Calls that must wait take turns, so that overlapping ones get their results in order.
  #isBusy = false;
  readonly #waiting: (() => void)[] = [];

  readonly #decoder: AsyncDecoder;
  readonly #job: Job;

  constructor(decoder: AsyncDecoder, job: Job) {
    this.#decoder = decoder;
    this.#job = job;
    // An abort frees everything at once, even if nobody asks for another item.
    job.onFailure = () => void this.#releaseInTurn().catch(ignore);
    job.start();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    if (!this.#isBusy && this.#index < this.#items.length) {
      return Promise.resolve({ done: false, value: this.#items[this.#index++] as T });
    }
    return this.#inTurn(this.#refillAndTake);
  }

  async return(value?: unknown): Promise<IteratorResult<T>> {
    this.#end();
    // Wakes a pending `next`, which then reports the end.
    this.#job.onFailure = ignore;
    this.#job.fail(undefined);
    await this.#releaseInTurn();
    return { done: true, value };
  }

  async [ASYNC_DISPOSE](): Promise<void> {
    await this.return();
  }

  /** `task` must call `#endTurn` as it ends. A promise for that would slow down small chunks. */
  #inTurn<R>(task: () => Promise<R>): Promise<R> {
    if (this.#isBusy) return new Promise<void>((wake) => this.#waiting.push(wake)).then(task);
    this.#isBusy = true;
    return task();
  }

  #endTurn(): void {
    if (this.#waiting.length > 0) this.#waiting.shift()?.();
    else this.#isBusy = false;
  }

  #releaseInTurn(): Promise<void> {
    return this.#inTurn(() => this.#release().finally(() => this.#endTurn()));
  }

  // These three are not one async function, which would slow down small chunks.
  readonly #refillAndTake = (): Promise<IteratorResult<T>> => {
    const hasItems = this.#index < this.#items.length;
    const reading = hasItems ? Promise.resolve(this.#items) : this.#decoder.readItems();
    return reading.then(this.#take, this.#fail);
  };

  readonly #take = (items: unknown[] = []): IteratorResult<T> | Promise<IteratorResult<T>> => {
    const { failure } = this.#job;
    if (failure) return this.#fail(failure.reason);
    this.#endTurn();
    if (items !== this.#items) this.#index = 0;
    this.#items = items;
    if (items.length > 0) return { done: false, value: items[this.#index++] as T };
    this.#end();
    return { done: true, value: undefined };
  };

  readonly #fail = async (error: unknown): Promise<IteratorResult<T>> => {
    try {
      if (this.#isDone) return { done: true, value: undefined };
      this.#end();
      await this.#release().catch(ignore);
      throw error;
    } finally {
      this.#endTurn();
    }
  };

  #end(): void {
    this.#isDone = true;
    this.#job.stop();
  }

  #release(): Promise<void> {
    this.#items = [];
    this.#index = 0;
    return this.#decoder.close();
  }
}

/** Yields what `decoder` reads. Starts `job`, and stops it at the end. */
export function iterateItems<T>(decoder: AsyncDecoder, job: Job): ClosableIterator<T> {
  return new ItemIterator<T>(decoder, job) as AsyncIterableIterator<T> as ClosableIterator<T>;
}
