import { hasMethod } from './arguments.js';
import { ignore } from './job.js';

/** Takes values from an iterable or a stream, one at a time, and can let go of it at any moment. */
export interface Puller {
  next(): Promise<IteratorResult<unknown>>;
  /** Closes the source unless it has ended. Does not wait for a `next` that is still pending. */
  close(): Promise<void>;
}

/** Whether `value` is an async iterable or a web stream. */
export function isAsyncSource(value: unknown): boolean {
  return hasMethod(value, Symbol.asyncIterator) || hasMethod(value, 'getReader');
}

/** A puller for a sync or async iterable, or a web stream. */
export function pullFrom(source: unknown): Puller {
  return hasMethod(source, 'getReader')
    ? new WebStreamPuller(source as unknown as ReadableStream<unknown>)
    : new IterablePuller(source as Iterable<unknown> | AsyncIterable<unknown>);
}

class IterablePuller implements Puller {
  private readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;
  private readonly nodeStream: { destroy(): unknown } | undefined;
  private state: 'unread' | 'waiting' | 'between' | 'ended' = 'unread';

  constructor(source: Iterable<unknown> | AsyncIterable<unknown>) {
    // At once, since some sources, such as readline, drop what arrives before they have an iterator.
    this.iterator =
      Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
    if (hasMethod(source, 'destroy') && hasMethod(source, 'on')) {
      // An error before the first `next` would end the process. This way, that `next` throws it.
      source.on('error', ignore);
      this.nodeStream = source;
    }
  }

  async next(): Promise<IteratorResult<unknown>> {
    this.state = 'waiting';
    try {
      const result = await this.iterator.next();
      if (this.state === 'waiting') this.state = result.done ? 'ended' : 'between';
      return result;
    } catch (error) {
      this.state = 'ended';
      throw error;
    }
  }

  async close(): Promise<void> {
    const { state } = this;
    this.state = 'ended';
    if (state === 'ended') return;
    // A Node stream's iterator destroys it with care: a server can still answer the request. But it
    // does nothing before its first `next`, and nothing while one is pending.
    if (state !== 'between') this.nodeStream?.destroy();
    const closing = Promise.resolve(this.iterator.return?.());
    if (state === 'waiting') closing.catch(ignore);
    else await closing;
  }
}

// Uses a reader, since a web stream's iterator cannot cancel while a read is pending.
class WebStreamPuller implements Puller {
  private reader: ReadableStreamDefaultReader<unknown> | undefined;

  constructor(private readonly stream: ReadableStream<unknown>) {}

  async next(): Promise<IteratorResult<unknown>> {
    this.reader ??= this.stream.getReader();
    return this.reader.read() as Promise<IteratorResult<unknown>>;
  }

  async close(): Promise<void> {
    // Not awaited: one branch of a `tee` is not cancelled until the other is.
    (this.reader ?? this.stream).cancel().catch(ignore);
    this.reader?.releaseLock();
  }
}
