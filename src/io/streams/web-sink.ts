import { ignore, type Job } from '../base/job.js';
import { STREAM_CHUNK_BYTES, type Sink } from '../base/sink.js';
import { endedEarlyError } from './errors.js';

/** Writes to a web `WritableStream`, which is locked meanwhile. */
export class WebStreamSink implements Sink {
  readonly chunkBytes = STREAM_CHUNK_BYTES;

  private readonly writer: WritableStreamDefaultWriter<Uint8Array>;
  private lastWrite: Promise<void> = Promise.resolve();
  private isClosing = false;
  private readonly fail = (error: unknown) => this.job.fail(error);

  constructor(
    stream: WritableStream<Uint8Array>,
    private readonly ownsStream: boolean,
    private readonly job: Job,
  ) {
    this.writer = stream.getWriter();
  }

  async open(): Promise<void> {
    // Node 20 answers a write to a closed stream with an internal assertion.
    this.writer.closed.then(() => this.isClosing || this.fail(endedEarlyError()), this.fail);
  }

  async write(chunk: Uint8Array): Promise<void> {
    // Not `ready`, which never resolves if the stream's high-water mark is zero.
    await this.job.wait(this.lastWrite);
    this.lastWrite = this.writer.write(chunk).catch(this.fail);
  }

  async finish(): Promise<void> {
    await this.job.wait(this.lastWrite);
    this.isClosing = true;
    if (this.ownsStream) await this.job.wait(this.writer.close());
    this.writer.releaseLock();
  }

  async abandon(reason: unknown): Promise<void> {
    // Not awaited: an abort waits for the write in flight, which may be the one that hangs.
    if (this.ownsStream) this.writer.abort(reason).catch(ignore);
    this.writer.releaseLock();
  }
}
