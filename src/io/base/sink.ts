import type { EncodeSession } from '../../encode/session.js';
import * as host from '../../host/index.js';

/** About the size of a chunk given to a stream: what a pipe holds, and a stream buffers. */
export const STREAM_CHUNK_BYTES = 1 << 16;

/** Output for the async functions. A sink reports trouble by failing its job, and waits through it. */
export interface Sink {
  /** About how much it likes to be given at once. */
  readonly chunkBytes: number;
  open(): Promise<void>;
  /** Waits for room, then starts to write `chunk`, which it may keep. */
  write(chunk: Uint8Array): Promise<void>;
  /** Waits until everything has been written, and lets go. */
  finish(): Promise<void>;
  /** Lets go after a failure at any stage. */
  abandon(reason: unknown): Promise<void>;
}

/**
 * Empties `session` into a chunk, and adds the ASCII text `ending`. The chunk shares its memory with
 * nothing, since a stream of bytes detaches what it is given.
 */
export function takeChunk(session: EncodeSession, ending = ''): Uint8Array {
  const chunk = host.bytes.allocateUnshared(session.pendingBytes + ending.length);
  const length = session.drainInto(chunk);
  if (ending !== '') chunk.set(host.bytes.fromText(ending), length);
  return chunk;
}
