import type { Selection } from '../decode/selection.js';
import { DecodeSession } from '../decode/session.js';
import * as host from '../host/index.js';
import type { DecodeSettings } from '../options/decode.js';
import type { Chunk, ChunkSource } from './base/chunks.js';
import { ignore, type Job } from './base/job.js';

const NO_ITEMS: unknown[] = [];

/** Feeds a source to a session, a window at a time, giving way to the event loop in between. */
export class AsyncDecoder {
  private session: DecodeSession | undefined;
  private chunk: Chunk = '';
  private chunkLength = 0;
  private offset = 0;
  private bytesDone = 0;
  private endsInHighSurrogate = false;
  private hasEnded = false;
  private document: unknown;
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
      // A whole document has no items, so this reads to the end.
      await this.readItems();
      return this.document;
    } finally {
      await this.close().catch(ignore);
    }
  }

  /**
   * The next items, at least one, or `undefined` at the end. A fault is thrown only after the items
   * that came before it have been returned. The source is closed at the end and at a fault.
   */
  async readItems(): Promise<unknown[] | undefined> {
    const { job, source } = this;
    try {
      // Chunks may be tiny, so all the waiting is done here and not in further async functions.
      for (;;) {
        const items = this.takeItems();
        if (items.length > 0) return items;
        if (this.hasEnded) break;
        try {
          if (job.isSliceOver) await job.giveWay();
          job.throwIfFailed();
          if (!this.needsChunk || this.accept(await job.wait(source.next()))) {
            this.feedWindow();
            continue;
          }
          this.document = this.openSession().finish();
        } catch (reason) {
          // It is kept for later, since items may have come before it.
          this.fault = { reason };
        }
        this.hasEnded = true;
        await source.close().catch(ignore);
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
    this.fault = this.document = undefined;
    this.session?.close();
    await this.source.close();
  }

  private takeItems(): unknown[] {
    const { kind } = this.selection;
    if (kind === 'whole' || kind === 'check') return NO_ITEMS;
    this.job.throwIfFailed();
    // A stage comes after a whole chunk, however many windows that takes.
    if (kind === 'stages' && !this.needsChunk && !this.hasEnded) return NO_ITEMS;
    return this.session?.takeItems() ?? NO_ITEMS;
  }

  // The session starts with the first chunk, since a file's size is not known until it is open.
  private openSession(): DecodeSession {
    const { source } = this;
    const totalBytes = source.mayStartMidway ? undefined : source.totalBytes;
    this.session ??= new DecodeSession(this.settings, this.selection, totalBytes);
    return this.session;
  }

  private get needsChunk(): boolean {
    return this.offset === this.chunkLength;
  }

  /** Returns false at the end of the input. */
  private accept(chunk: Chunk | undefined): boolean {
    if (chunk === undefined) return false;
    this.chunk = chunk;
    this.chunkLength = chunk.length;
    this.offset = 0;
    return true;
  }

  private feedWindow(): void {
    if (this.chunk.length !== this.chunkLength) {
      throw new TypeError('The input was detached or resized while it was being read');
    }
    if (this.chunkLength === 0) return;
    const start = this.offset;
    this.offset = this.openSession().feed(this.chunk, start);
    this.reportProgress(start);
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
