import * as host from '../../host/index.js';
import { hasMethod } from '../base/arguments.js';
import { ignore } from '../base/job.js';
import { isNodeReadable, NodeStreamPuller } from './node-puller.js';
import type { Puller } from './puller.js';

/** Whether `value` is an async iterable or a web stream. */
export function isAsyncSource(value: unknown): value is object {
  return hasMethod(value, Symbol.asyncIterator) || hasMethod(value, 'getReader');
}

type Convert<Result> = (result: IteratorResult<unknown>) => Result;

/** A puller for a sync or async iterable, or a stream. */
export function pullFrom(source: unknown): Puller {
  return pullAndConvert(source, (result) => result);
}

/** The same with each result converted, which for an iterable takes no further promise. */
export function pullAndConvert<Result>(source: unknown, convert: Convert<Result>): Puller<Result> {
  let puller: Puller;
  if (isNodeReadable(source)) puller = new NodeStreamPuller(source);
  else if (hasMethod(source, 'getReader'))
    puller = new WebStreamPuller(source as unknown as ReadableStream<unknown>);
  else return new IterablePuller(source as Iterable<unknown> | AsyncIterable<unknown>, convert);
  return { next: () => puller.next().then(convert), close: () => puller.close() };
}

/** How long an iterator's clean-up is waited for. After that it goes on by itself. */
const LONGEST_CLOSING_MS = 1000;

class IterablePuller<Result> implements Puller<Result> {
  private readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;
  /** A stream from a package of its own making, such as Minipass or streamx. */
  private readonly stream: { destroy(): unknown } | undefined;
  private state: 'unread' | 'waiting' | 'between' | 'ended' = 'unread';

  constructor(
    source: Iterable<unknown> | AsyncIterable<unknown>,
    private readonly convert: Convert<Result>,
  ) {
    // At once, since some sources, such as readline, drop what arrives before they have an iterator.
    this.iterator = hasMethod(source, Symbol.asyncIterator)
      ? (source as AsyncIterable<unknown>)[Symbol.asyncIterator]()
      : (source as Iterable<unknown>)[Symbol.iterator]();
    if (hasMethod(source, 'destroy') && hasMethod(source, 'on')) {
      // An error before the first `next` would end the process. This way, that `next` throws it.
      source.on('error', ignore);
      this.stream = source;
    }
  }

  next(): Promise<Result> {
    this.state = 'waiting';
    try {
      return Promise.resolve(this.iterator.next()).then(this.onResult, this.onError);
    } catch (error) {
      this.state = 'ended';
      return Promise.reject(error);
    }
  }

  private readonly onResult = (result: IteratorResult<unknown>): Result => {
    if (Object(result) !== result)
      this.onError(new TypeError("An iterator's next() gave no object"));
    if (this.state === 'waiting') this.state = result.done ? 'ended' : 'between';
    return this.convert(result);
  };

  private readonly onError = (error: unknown): never => {
    this.state = 'ended';
    throw error;
  };

  async close(): Promise<void> {
    const { state } = this;
    this.state = 'ended';
    if (state === 'ended') return;
    // A generator's `return` does nothing before its first `next`, and nothing while one is pending.
    if (state !== 'between') this.stream?.destroy();
    const closing = Promise.resolve(this.iterator.return?.());
    if (state === 'waiting') return void closing.catch(ignore);
    await new Promise<unknown>((resolve, reject) => {
      const cancel = host.io.setTimer(() => resolve(undefined), LONGEST_CLOSING_MS, true);
      closing.finally(cancel).then(resolve, reject);
    });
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
