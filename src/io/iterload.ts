import type { Selection } from '../decode/session.js';
import { booleanOption, stringOption } from '../options/check.js';
import { resolveDecodeOptions, type DecodeOptions } from '../options/decode.js';
import { AsyncDecoder } from './async-decoder.js';
import { ASYNC_OPTIONS, ignore, Job, type AsyncOptions } from './job.js';
import { chunkSource, type JSONSource } from './source.js';

/** Options of `iterload`. Here `max_bytes` limits each item, not the input. */
export interface IterloadOptions extends DecodeOptions, AsyncOptions {
  /** A JSON Pointer to the array to read, such as `'/data/rows'`. By default, the top-level array. */
  at?: string | undefined;
  /** Reads JSON Lines: one document on each line that is not blank. Excludes `at`. */
  lines?: boolean | undefined;
}

const ITERLOAD_OPTIONS = [...ASYNC_OPTIONS, 'at', 'lines'];

function selectionOf(options: IterloadOptions | undefined): Selection {
  const at = stringOption('at', options?.at);
  if (!booleanOption('lines', options?.lines)) return { kind: 'items', at: at ?? '' };
  if (at !== undefined) throw new TypeError('The options at and lines exclude each other');
  return { kind: 'lines' };
}

/**
 * Not an async generator, which takes several promises for each item, and cannot be closed before
 * its first item or while it waits for a silent source.
 */
class ItemIterator<T> implements AsyncIterableIterator<T> {
  private items: unknown[] = [];
  private index = 0;
  private isDone = false;
  // Calls that must wait take turns, so that overlapping ones get their results in order.
  private lastTurn: Promise<unknown> = Promise.resolve();
  private turnsPending = 0;

  constructor(
    private readonly decoder: AsyncDecoder,
    private readonly job: Job,
  ) {
    // An abort frees everything at once, even if nobody asks for another item.
    job.onFailure = () => void this.inTurn(() => this.release().catch(ignore));
    job.start();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    if (this.turnsPending === 0 && this.index < this.items.length) {
      return Promise.resolve({ done: false, value: this.items[this.index++] as T });
    }
    return this.inTurn(() => this.refillAndTake());
  }

  async return(value?: unknown): Promise<IteratorResult<T>> {
    this.end();
    // Wakes a pending `next`, which then reports the end.
    this.job.onFailure = ignore;
    this.job.fail(undefined);
    await this.inTurn(() => this.release());
    return { done: true, value };
  }

  private inTurn<R>(task: () => Promise<R>): Promise<R> {
    this.turnsPending++;
    const result = this.lastTurn.then(task).finally(() => this.turnsPending--);
    this.lastTurn = result.then(ignore, ignore);
    return result;
  }

  private async refillAndTake(): Promise<IteratorResult<T>> {
    try {
      if (this.index === this.items.length) {
        this.items = (await this.decoder.readItems()) ?? [];
        this.index = 0;
      }
      this.job.throwIfFailed();
    } catch (error) {
      if (this.isDone) return { done: true, value: undefined };
      this.end();
      await this.release().catch(ignore);
      throw error;
    }
    if (this.items.length > 0) return { done: false, value: this.items[this.index++] as T };
    this.end();
    return { done: true, value: undefined };
  }

  private end(): void {
    this.isDone = true;
    this.job.stop();
  }

  private release(): Promise<void> {
    this.items = [];
    this.index = 0;
    return this.decoder.close();
  }
}

/**
 * Yields the items of the top-level array, of the array `at` a JSON Pointer, or of JSON Lines, in
 * memory that does not grow with the input. The rest of the document is validated but not built.
 * The items before a fault are yielded first, and leaving the loop closes the source.
 *
 * @throws {JSONDecodeError} from the iterator, if the text is not JSON or has no such array.
 */
export function iterload<T = unknown>(
  source: JSONSource,
  options?: IterloadOptions,
): AsyncIterableIterator<T> {
  const settings = resolveDecodeOptions(options, ITERLOAD_OPTIONS);
  const selection = selectionOf(options);
  const job = new Job(options);
  const decoder = new AsyncDecoder(chunkSource(source), settings, selection, job);
  return new ItemIterator<T>(decoder, job);
}
