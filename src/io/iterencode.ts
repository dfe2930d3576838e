import type { OutputBytes } from '../encode/output-bytes.js';
import { EncodeSession } from '../encode/session.js';
import {
  resolveEncodeOptions,
  type EncodeOptions,
  type EncodeSettings,
} from '../options/encode.js';
import { STREAM_CHUNK_BYTES, takeChunk } from './base/sink.js';

/** Encodes `value` lazily; `take` empties the session each time that it holds about `chunkBytes`. */
export function* encodeInChunks<Chunk>(
  value: unknown,
  settings: EncodeSettings,
  chunkBytes: number,
  take: (session: EncodeSession) => Chunk,
  firstIndex = 0,
): Generator<Chunk, void, undefined> {
  const session = new EncodeSession(settings);
  try {
    session.begin(value, firstIndex);
    while (session.advance()) {
      while (session.pendingBytes >= chunkBytes) yield take(session);
    }
    while (session.pendingBytes > 0) yield take(session);
  } finally {
    session.close();
  }
}

/**
 * Encodes `value` a chunk at a time, as the chunks are asked for. Each is UTF-8 in memory of its
 * own, and together they are the bytes of `dumpb`. Do not change `value` until the last has been taken.
 *
 * @throws {JSONEncodeError} from the iterator, at a value that cannot be written.
 */
export function iterencode(value: unknown, options?: EncodeOptions): IterableIterator<OutputBytes> {
  const settings = resolveEncodeOptions(options);
  return encodeInChunks(
    value,
    settings,
    STREAM_CHUNK_BYTES,
    takeChunk,
  ) as IterableIterator<OutputBytes>;
}
