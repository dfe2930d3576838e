import type { Selection } from '../decode/selection.js';
import { DecodeSession } from '../decode/session.js';
import * as host from '../host/index.js';
import type { DecodeSettings } from '../options/decode.js';
import type { Chunk, ChunkSource } from './base/chunks.js';
import { ignore, type Job } from './base/job.js';

/** Feeds a source to a session, a window at a time, giving way to the event loop in between. */
export class AsyncDecoder {
  private session: DecodeSession | undefined;
  private chunk: Chunk = '';
  private chunkLength = 0;
  private offset = 0;
  private bytesDone = 0;
  private endsInHighSurrogate = false;
  private hasEnded = false;
  private fault: { reason: unknown } | undefined;

  constructor(
    private readonly source: ChunkSource,
    private readonly settings: DecodeSettings,
    private readonly selection: Selection,
    private readonly job: Job,
  ) {}

  /** Reads all of the source, closes it, and returns the document. */
  async readDocument(): Promise<unknown> {
    try {
      while (await this.feedWindow());
      return this.openSession().finish();
    } finally {
      await this.close().catch(ignore);
    }
  }

  /**
   * The next items, at least one, or `undefined` at the end. A fault is thrown only after the items
   * that came before it have been returned. The source is closed at the end and at a fault.
   */
  async readItems(): Promise<unknown[] | undefined> {
    try {
      for (;;) {
        this.job.throwIfFailed();
        const items = this.session?.takeItems() ?? [];
        if (items.length > 0) return items;
        if (this.hasEnded) break;
        await this.feedOrEnd();
      }
      if (this.fault) throw this.fault.reason;
    } catch (error) {
      await this.close().catch(ignore);
      throw error;
    }
    this.session?.close();
    return undefined;
  }

  /** Releases the session and the source. Not to be called while a read is pending. */
  async close(): Promise<void> {
    this.hasEnded = true;
    this.chunk = '';
    this.fault = undefined;
    this.session?.close();
    await this.source.close();
  }

  // Late, because a file's size is not known until it has been opened.
  private openSession(): DecodeSession {
    const { source } = this;
    const totalBytes = source.mayStartMidway ? undefined : source.totalBytes;
    this.session ??= new DecodeSession(this.settings, this.selection, totalBytes);
    return this.session;
  }

  /** Keeps a fault for later, since items may have come before it. */
  private async feedOrEnd(): Promise<void> {
    try {
      if (await this.feedWindow()) return;
      this.openSession().finish();
    } catch (reason) {
      this.fault = { reason };
    }
    this.hasEnded = true;
    await this.source.close().catch(ignore);
  }

  /** Returns false at the end of the input. */
  private async feedWindow(): Promise<boolean> {
    const { job } = this;
    if (job.isSliceOver) await job.giveWay();
    job.throwIfFailed();
    if (this.offset === this.chunkLength) {
      const chunk = await job.wait(this.source.next());
      if (chunk === undefined) return false;
      this.chunk = chunk;
      this.chunkLength = chunk.length;
      this.offset = 0;
      if (chunk.length === 0) return true;
    } else if (this.chunk.length !== this.chunkLength) {
      throw new TypeError('The input was detached or resized while it was being read');
    }
    const start = this.offset;
    this.offset = this.openSession().feed(this.chunk, start);
    this.reportProgress(start);
    return true;
  }

  private reportProgress(start: number): void {
    const { chunk, offset } = this;
    const { onProgress } = this.job;
    if (!onProgress) return;
    this.bytesDone +=
      typeof chunk === 'string' ? this.utf8Size(chunk.slice(start, offset)) : offset - start;
    onProgress(this.bytesDone, this.source.totalBytes);
  }

  // Each half of a cut pair counts three bytes, and the pair has four.
  private utf8Size(text: string): number {
    const endsPair = this.endsInHighSurrogate && /^[\udc00-\udfff]/.test(text);
    this.endsInHighSurrogate = /[\ud800-\udbff]/.test(text.slice(-1));
    return host.bytes.utf8Length(text) - (endsPair ? 2 : 0);
  }
}
