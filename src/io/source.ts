import { asBytes } from '../bytes.js';
import { asPath, hasMethod, wrongKind } from './arguments.js';
import { ChunkConverter, type Chunk } from './chunks.js';
import { FileSource } from './file-source.js';
import { isAsyncSource, pullFrom } from './puller.js';

/** A piece of JSON text, cut anywhere. */
export type JSONChunk = string | ArrayBufferLike | ArrayBufferView;

/** What `loadAsync` and `iterload` read. A string is a path; Node and web streams are iterables. */
export type JSONSource =
  | string
  | URL
  | ArrayBufferLike
  | ArrayBufferView
  | Iterable<JSONChunk>
  | AsyncIterable<JSONChunk>
  | { getReader(): unknown };

/** Input for the async functions, as chunks that are all bytes or all strings. */
export interface ChunkSource {
  /** The size in bytes, if it is known once the first chunk has arrived. */
  readonly totalBytes?: number | undefined;
  /** The next chunk, which stays valid until the next call; `undefined` at the end. */
  next(): Promise<Chunk | undefined>;
  /** Releases the file or stream. May be called while a `next` is pending. */
  close(): Promise<void>;
}

function bytesSource(bytes: Uint8Array): ChunkSource {
  const unread = [bytes];
  return {
    totalBytes: bytes.length,
    next: async () => unread.pop(),
    close: async () => void unread.pop(),
  };
}

function iterableSource(iterable: unknown): ChunkSource {
  const puller = pullFrom(iterable);
  const converter = new ChunkConverter();
  let ended = false;
  return {
    async next() {
      if (ended) return undefined;
      const { done, value } = await puller.next();
      if (!done) return converter.convert(value);
      ended = true;
      return converter.finish();
    },
    close: () => puller.close(),
  };
}

/** Checks the kind of `source`. Nothing is opened or read until the first `next`. */
export function chunkSource(source: unknown): ChunkSource {
  const bytes = asBytes(source);
  if (bytes) return bytesSource(bytes);
  const path = asPath(source);
  if (path !== undefined) return new FileSource(path);
  if (isAsyncSource(source) || hasMethod(source, Symbol.iterator)) return iterableSource(source);
  throw wrongKind('The source', 'a path, a file URL, bytes, a stream or an iterable', source);
}
