// Where HTTP/2 responses differ from other streams.
import { STREAM_CHUNK_BYTES, type Sink } from '../base/sink.js';
import { absorbErrors, closedEarlyError } from './errors.js';
import type { NodeWritable } from './node-writable.js';

export interface Http2Stream extends NodeWritable {
  readonly closed: boolean;
  readonly headRequest?: boolean;
  readonly headersSent: boolean;
  readonly rstCode: number;
  readonly sentHeaders?: { readonly ':status'?: number | string };
  respond(): void;
}

/**
 * The `Http2Stream` that `target` is, or that it writes to. Only that tells the truth: an
 * `Http2ServerResponse` emits `'finish'` even when its client has cancelled.
 */
export function http2StreamOf(target: NodeWritable): Http2Stream | undefined {
  const stream: unknown = (target as { stream?: unknown }).stream ?? target;
  return 'rstCode' in Object(stream) ? (stream as Http2Stream) : undefined;
}

const STATUSES_WITHOUT_BODY = [204, 205, 304];

/** Whether `target` is an HTTP/2 answer that has no body, and would refuse a write. */
export function isBodiless(target: NodeWritable): boolean {
  const stream = http2StreamOf(target);
  if (stream === undefined) return false;
  const status = stream.sentHeaders?.[':status'] ?? (target as { statusCode?: number }).statusCode;
  return stream.headRequest === true || STATUSES_WITHOUT_BODY.includes(Number(status));
}

/** Drops the output, as Node does with such an answer on HTTP/1. */
export class BodilessSink implements Sink {
  readonly chunkBytes = STREAM_CHUNK_BYTES;

  private readonly stream: Http2Stream;

  constructor(
    private readonly target: NodeWritable,
    private readonly ownsStream: boolean,
  ) {
    this.stream = http2StreamOf(target) as Http2Stream;
  }

  async open(): Promise<void> {
    absorbErrors(this.stream);
  }

  async write(): Promise<void> {
    const { closed, destroyed, headersSent, rstCode } = this.stream;
    // Once the headers have gone, the answer is complete, and the stream closes by itself.
    if ((closed || destroyed) && (!headersSent || rstCode)) throw closedEarlyError();
  }

  async finish(): Promise<void> {
    const { stream, target } = this;
    await this.write();
    if (!this.ownsStream) return;
    if (target !== stream) target.end();
    else if (!stream.headersSent) stream.respond();
  }

  async abandon(reason: unknown): Promise<void> {
    if (this.ownsStream) this.stream.destroy?.(reason);
  }
}
