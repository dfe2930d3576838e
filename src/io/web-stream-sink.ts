import { STREAM_CHUNK_BYTES } from './iterencode.js';
import { ignore, type Job } from './job.js';
import type { Sink } from './sink.js';

/** Writes to a web `WritableStream`, which is locked meanwhile. */
export class WebStreamSink implements Sink {
  readonly chunkBytes = STREAM_CHUNK_BYTES;

  private readonly writer: WritableStreamDefaultWriter<Buffer>;
  private lastWrite: Promise<void> = Promise.resolve();
  private readonly fail = (error: unknown) => this.job.fail(error);

  constructor(
    stream: WritableStream<Buffer>,
    private readonly ownsStream: boolean,
    private readonly job: Job,
  ) {
    this.writer = stream.getWriter();
  }

  async open(): Promise<void> {
    this.writer.closed.catch(this.fail);
  }

  async write(chunk: Buffer): Promise<void> {
    await this.job.wait(this.writer.ready);
    this.lastWrite = this.writer.write(chunk).catch(this.fail);
  }

  async finish(): Promise<void> {
    await this.job.wait(this.lastWrite);
    if (this.ownsStream) await this.job.wait(this.writer.close());
    this.writer.releaseLock();
  }

  async abandon(reason: unknown): Promise<void> {
    // Not awaited: an abort waits for the write in flight, which may be the one that hangs.
    if (this.ownsStream) this.writer.abort(reason).catch(ignore);
    this.writer.releaseLock();
  }
}
