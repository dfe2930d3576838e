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
  #lastTurn: Promise<unknown> = Promise.resolve();
  #turnsPending = 0;

  readonly #decoder: AsyncDecoder;
  readonly #job: Job;

  constructor(decoder: AsyncDecoder, job: Job) {
    this.#decoder = decoder;
    this.#job = job;
    // An abort frees everything at once, even if nobody asks for another item.
    job.onFailure = () => void this.#inTurn(() => this.#release().catch(ignore));
    job.start();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    if (this.#turnsPending === 0 && this.#index < this.#items.length) {
      return Promise.resolve({ done: false, value: this.#items[this.#index++] as T });
    }
    return this.#inTurn(() => this.#refillAndTake());
  }

  async return(value?: unknown): Promise<IteratorResult<T>> {
    this.#end();
    // Wakes a pending `next`, which then reports the end.
    this.#job.onFailure = ignore;
    this.#job.fail(undefined);
    await this.#inTurn(() => this.#release());
    return { done: true, value };
  }

  async [ASYNC_DISPOSE](): Promise<void> {
    await this.return();
  }

  #inTurn<R>(task: () => Promise<R>): Promise<R> {
    this.#turnsPending++;
    const result = this.#lastTurn.then(task).finally(() => this.#turnsPending--);
    this.#lastTurn = result.then(ignore, ignore);
    return result;
  }

  async #refillAndTake(): Promise<IteratorResult<T>> {
    try {
      if (this.#index === this.#items.length) {
        this.#items = (await this.#decoder.readItems()) ?? [];
        this.#index = 0;
      }
      this.#job.throwIfFailed();
    } catch (error) {
      if (this.#isDone) return { done: true, value: undefined };
      this.#end();
      await this.#release().catch(ignore);
      throw error;
    }
    if (this.#items.length > 0) return { done: false, value: this.#items[this.#index++] as T };
    this.#end();
    return { done: true, value: undefined };
  }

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
