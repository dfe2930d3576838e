import { asBytes } from '../../bytes.js';
import * as host from '../../host/index.js';
import { isWellFormed } from '../../well-formed.js';
import { wrongKind } from './arguments.js';

/** What a decoding session is fed. */
export type Chunk = Uint8Array | string;

/** Input for the async functions, as chunks that are all bytes or all strings. */
export interface ChunkSource {
  /** The size in bytes, if it is known once the first chunk has arrived. */
  readonly totalBytes?: number | undefined;
  /** Whether some of `totalBytes` may lie before the position that is read from. */
  readonly mayStartMidway?: boolean;
  /** The next chunk, which stays valid until the next call; `undefined` at the end. */
  next(): Promise<Chunk | undefined>;
  /** Releases the file or stream. May be called while a `next` is pending. */
  close(): Promise<void>;
}

/** `value` as a chunk; `what` names it in the error if it is neither text nor bytes. */
export function asChunk(value: unknown, what: string): Chunk {
  const chunk = typeof value === 'string' ? value : asBytes(value);
  if (chunk === undefined) throw wrongKind(what, 'a string or bytes', value);
  return chunk;
}

const ENDS_IN_HIGH_SURROGATE = /[\ud800-\udbff]$/;

/**
 * Gives the chunks of one source the kind of its first, since a session counts positions in either
 * bytes or code units. What the conversion would have to repair is an error.
 */
export class ChunkConverter {
  private kind: 'text' | 'bytes' | undefined;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private heldSurrogate = '';

  convert(value: unknown): Chunk {
    const chunk = asChunk(value, 'A chunk');
    if (chunk.length === 0) return chunk;
    const kind = typeof chunk === 'string' ? 'text' : 'bytes';
    this.kind ??= kind;
    if (kind !== this.kind) {
      return typeof chunk === 'string' ? this.toBytes(chunk) : this.toText(chunk);
    }
    this.finish();
    return chunk;
  }

  /** Ends a run of converted chunks, which must not stop inside a character. */
  finish(): undefined {
    if (this.heldSurrogate) throw loneSurrogateError();
    if (this.decoder) this.toText(undefined);
    this.decoder = undefined;
  }

  private toBytes(chunk: string): Uint8Array {
    const joined = this.heldSurrogate + chunk;
    this.heldSurrogate = ENDS_IN_HIGH_SURROGATE.test(chunk.slice(-1)) ? chunk.slice(-1) : '';
    const text = joined.slice(0, joined.length - this.heldSurrogate.length);
    if (!isWellFormed(text)) throw loneSurrogateError();
    return host.bytes.fromText(text);
  }

  private toText(chunk: Uint8Array | undefined): string {
    this.decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    try {
      return this.decoder.decode(chunk, { stream: chunk !== undefined });
    } catch (cause) {
      throw new TypeError(
        'A source that began with strings went on with bytes that are not UTF-8',
        {
          cause,
        },
      );
    }
  }
}

function loneSurrogateError(): TypeError {
  return new TypeError(
    'A source that began with bytes went on with a lone surrogate, which UTF-8 cannot hold',
  );
}
