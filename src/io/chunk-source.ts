// The kinds of source that the async functions take.
import { asBytes } from '../bytes.js';
import { asFile, hasMethod, wrongKind } from './base/arguments.js';
import { type Chunk, ChunkConverter, type ChunkSource } from './base/chunks.js';
import { FileSource } from './files/file-source.js';
import { isAsyncSource, pullAndConvert } from './streams/pull-from.js';

function bytesSource(bytes: Uint8Array): ChunkSource {
  const unread = [bytes];
  return {
    totalBytes: bytes.length,
    next: async () => unread.pop(),
    close: async () => void unread.pop(),
  };
}

function iterableSource(iterable: unknown, totalBytes?: number): ChunkSource {
  const puller = pullAndConvert(iterable, toChunk);
  const converter = new ChunkConverter();
  let ended = false;
  function toChunk({ done, value }: IteratorResult<unknown>): Chunk | undefined {
    if (!done) return converter.convert(value);
    ended = true;
    return converter.finish();
  }
  return {
    totalBytes,
    next: () => (ended ? Promise.resolve(undefined) : puller.next()),
    close: () => puller.close(),
  };
}

/** A `Request` or a `Response`. */
interface Message {
  readonly body: unknown;
  readonly bodyUsed: boolean;
}

function isMessage(value: unknown): value is Message {
  return typeof (value as Partial<Message> | null | undefined)?.bodyUsed === 'boolean';
}

function isBlob(value: unknown): value is { readonly size: number; stream(): unknown } {
  return hasMethod(value, 'stream') && 'size' in value && typeof value.size === 'number';
}

// Content-Length is not used as the total: it counts the bytes before they are decompressed.
function bodySource({ body, bodyUsed }: Message): ChunkSource {
  if (bodyUsed) throw new TypeError('The body has already been read');
  // Libraries that copy `fetch` have other bodies than streams. Text must not be taken for a path.
  if (body === null || typeof body === 'string') return iterableSource([body ?? '']);
  const source = dataSource(body);
  if (source) return source;
  throw wrongKind('The body', 'a stream or bytes', body);
}

function dataSource(source: unknown): ChunkSource | undefined {
  const bytes = asBytes(source);
  if (bytes) return bytesSource(bytes);
  if (isAsyncSource(source) || hasMethod(source, Symbol.iterator)) return iterableSource(source);
  return isBlob(source) ? iterableSource(source.stream(), source.size) : undefined;
}

/** Checks the kind of `source`. Nothing is opened or read until the first `next`. */
export function chunkSource(source: unknown): ChunkSource {
  const file = asFile(source);
  if (file !== undefined) return new FileSource(file);
  const chunks = isMessage(source) ? bodySource(source) : dataSource(source);
  if (chunks) return chunks;
  const expected =
    'a path, a file URL, bytes, a stream, an iterable, a Response, a Request, a Blob, a FileHandle or a descriptor';
  throw wrongKind('The source', expected, source);
}
