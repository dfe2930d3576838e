import type { Writable } from 'node:stream';
import { ignore, type Job } from './job.js';
import type { Sink } from './sink.js';
import { endedEarlyError, STREAM_CHUNK_BYTES } from './streams.js';

// Not imported, since that would slow the loading of this package for those who use no streams.
function streamModule(): typeof import('node:stream') {
  return require('node:stream');
}

/** Writes to a Node `Writable`, or to what acts like one, such as an HTTP response. */
export class NodeStreamSink implements Sink {
  readonly chunkBytes = STREAM_CHUNK_BYTES;

  private readonly ownsStream: boolean;
  private isFull = false;
  private unconfirmedWrites = 0;
  private writeError: Error | undefined;
  private stage: 'writing' | 'ending' | 'finished' = 'writing';
  private wake: () => void = ignore;
  private stopWatching: () => void = ignore;

  constructor(
    private readonly stream: Writable,
    end: boolean,
    private readonly job: Job,
  ) {
    this.ownsStream = end && stream !== process.stdout && stream !== process.stderr;
  }

  async open(): Promise<void> {
    const { stream } = this;
    this.stopWatching = streamModule().finished(stream, { readable: false }, this.onFinished);
    stream.on('drain', this.onDrain);
  }

  async write(chunk: Buffer): Promise<void> {
    await this.until(() => this.hasRoom);
    this.throwIfEnded();
    this.unconfirmedWrites++;
    this.isFull = !this.stream.write(chunk, this.onWritten);
  }

  async finish(): Promise<void> {
    const { stream } = this;
    if (this.ownsStream) {
      await this.until(() => !stream.destroyed);
      this.stage = 'ending';
      stream.end();
      await this.until(() => this.stage === 'finished');
    } else if (stream instanceof streamModule().Writable && !stream.writableCorked) {
      await this.until(() => this.unconfirmedWrites === 0);
    } else {
      // Look-alikes may never call back: compression middleware drops the callback.
      await this.until(() => this.hasRoom);
    }
    this.removeListeners();
  }

  async abandon(reason: unknown): Promise<void> {
    this.removeListeners();
    if (!this.ownsStream) return;
    // The reason reaches whoever reads the stream; our caller gets it from the promise.
    this.stream.on('error', ignore);
    this.stream.destroy?.(reason as Error);
  }

  // A destroyed stream is left alone until its event fails the job: `finished` would take it for
  // a success if it had been ended meanwhile.
  private get hasRoom(): boolean {
    return !this.isFull && !this.stream.destroyed;
  }

  private async until(condition: () => boolean): Promise<void> {
    this.job.throwIfFailed();
    while (!condition()) await this.job.wait(new Promise<void>((resolve) => (this.wake = resolve)));
  }

  private throwIfEnded(): void {
    if (this.stream.writableEnded) throw endedEarlyError();
  }

  private removeListeners(): void {
    this.stopWatching();
    this.stream.removeListener('drain', this.onDrain);
  }

  private readonly onDrain = (): void => {
    this.isFull = false;
    this.wake();
  };

  // A failed write is followed by an event, which must find our listener still there.
  private readonly onWritten = (error?: Error | null): void => {
    if (error) this.writeError ??= error;
    else this.unconfirmedWrites--;
    this.wake();
  };

  private readonly onFinished = (error?: Error | null): void => {
    error ??= this.writeError;
    if (error || this.stage === 'writing') return this.job.fail(error ?? endedEarlyError());
    this.stage = 'finished';
    this.wake();
  };
}
