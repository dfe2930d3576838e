import * as host from '../../host/index.js';
import { dropPromise, hasMethod } from '../base/arguments.js';
import { ignore, type Job } from '../base/job.js';
import { STREAM_CHUNK_BYTES, type Sink } from '../base/sink.js';
import { absorbErrors, closedEarlyError, endedEarlyError, stopAbsorbingErrors } from './errors.js';
import { http2StreamOf, type Http2Stream } from './http2.js';
import { confirmsWrites, isBroken, type NodeWritable } from './node-writable.js';
import { Waiter } from './waiter.js';

/** Writes to a Node `Writable`, or to what acts like one, such as an HTTP response. */
export class NodeStreamSink implements Sink {
  readonly chunkBytes = STREAM_CHUNK_BYTES;

  private readonly http2: Http2Stream | undefined;
  /** The stream whose state and events say what became of the output. */
  private readonly carrier: NodeWritable;
  private readonly waiter = new Waiter(() => this.inspect());
  private stage: 'writing' | 'written' | 'done' | 'released' = 'writing';
  private isFull = false;
  private hasFinished = false;
  private unconfirmedWrites = 0;
  private writeError: unknown;
  private liftedCorks = 0;
  private stopWatching: () => void = ignore;

  /** `stream` is ended, or destroyed after a failure, only if this `ownsStream`. */
  constructor(
    private readonly stream: NodeWritable,
    private readonly ownsStream: boolean,
    private readonly job: Job,
  ) {
    this.http2 = http2StreamOf(stream);
    this.carrier = this.http2 ?? stream;
  }

  async open(): Promise<void> {
    const { carrier } = this;
    // Ahead of any listener that destroys the stream once it has finished.
    (carrier.prependListener ?? carrier.on).call(carrier, 'finish', this.onFinish);
    this.stream.on('drain', this.onDrain);
    this.stopWatching = host.io.onStreamDone(carrier, 'writable', this.onDone);
  }

  async write(chunk: Uint8Array): Promise<void> {
    const { stream } = this;
    await this.until(() => !this.isFull);
    if (stream.writableEnded) throw endedEarlyError();
    this.unconfirmedWrites++;
    // Set first, since `'drain'` may come before `write` returns.
    this.isFull = true;
    const hasRoom = stream.write(chunk, this.onWritten);
    if (hasRoom !== false) this.isFull = false;
    this.watchResult(hasRoom);
  }

  async finish(): Promise<void> {
    this.stage = 'written';
    // After its end, an HTTP/2 stream that is cancelled looks like one that is complete.
    await this.until(() => (this.ownsStream && !this.http2) || this.isAllTaken);
    if (this.ownsStream) {
      this.watchResult(this.stream.end());
      await this.until(() => this.stage === 'done');
    }
    this.release();
  }

  async abandon(reason: unknown): Promise<void> {
    const { carrier } = this;
    if (this.ownsStream || this.unconfirmedWrites > 0 || this.isCutOff) {
      absorbErrors(carrier);
    }
    this.release();
    // The reason reaches whoever reads the stream.
    if (this.ownsStream) dropPromise(this.stream.destroy?.(reason));
  }

  private get isAllTaken(): boolean {
    if (this.unconfirmedWrites === 0) return true;
    return !confirmsWrites(this.stream) && !this.isFull && !this.carrier.writableLength;
  }

  private get isCutOff(): boolean {
    if (this.writeError) return true;
    if (this.hasFinished) return false;
    // An HTTP/2 stream that we have ended closes a moment before it finishes.
    const isCancelled = this.http2?.closed && !(this.stage === 'written' && this.isAllTaken);
    return isCancelled || isBroken(this.carrier);
  }

  /** A stream that is cut off gets the time to emit its own error, which fails the job. */
  private async until(condition: () => boolean): Promise<void> {
    const { job } = this;
    const isOver = () => job.failure !== undefined || (!this.isCutOff && condition());
    await job.wait(this.waiter.until(() => this.stage === 'released' || isOver()));
  }

  private inspect(): void {
    const { stream } = this;
    if (this.isCutOff) return this.fail();
    // A corked stream takes nothing, and its owner may be waiting for us before it uncorks.
    for (let corks = stream.writableCorked ?? 0; corks > 0; corks--) {
      this.liftedCorks++;
      stream.uncork?.();
    }
  }

  /** A look-alike's methods may be async functions. */
  private watchResult(result: unknown): void {
    if (hasMethod(result, 'then')) Promise.resolve(result).catch((error) => this.fail(error));
  }

  private fail(error?: unknown): void {
    this.job.fail(error || this.carrier.errored || this.writeError || closedEarlyError());
  }

  private release(): void {
    const { stream } = this;
    this.stage = 'released';
    this.waiter.wake();
    this.stopWatching();
    this.carrier.removeListener('finish', this.onFinish);
    stream.removeListener('drain', this.onDrain);
    for (; this.liftedCorks > 0 && !this.ownsStream; this.liftedCorks--) stream.cork?.();
  }

  private readonly onDrain = (): void => {
    this.isFull = false;
    this.waiter.wake();
  };

  private readonly onWritten = (error?: unknown): void => {
    // A socket that is destroyed under a write reports it as a success.
    if (error || this.isCutOff) this.writeError ||= error || closedEarlyError();
    else this.unconfirmedWrites--;
    const isQuiet = this.stage === 'released' && !this.ownsStream && this.unconfirmedWrites === 0;
    if (isQuiet) stopAbsorbingErrors(this.carrier);
    this.waiter.wake();
  };

  private readonly onFinish = (): void => {
    this.hasFinished = !this.isCutOff;
  };

  private readonly onDone = (error?: unknown): void => {
    if (error || this.writeError) return this.fail(error);
    // `onFinish` has missed the end of a stream that was done before we came.
    if (this.stage === 'writing') {
      return this.fail(this.isCutOff && this.http2 ? closedEarlyError() : endedEarlyError());
    }
    if (this.isCutOff) return this.fail();
    this.stage = 'done';
    this.waiter.wake();
  };
}
