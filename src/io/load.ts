import { DecodeSession } from '../decode/session.js';
import {
  resolveDecodeOptions,
  type DecodeOptions,
  type DecodeSettings,
} from '../options/decode.js';
import { asPath, hasMethod, wrongKind } from './arguments.js';
import { asChunk, type Chunk } from './chunks.js';
import { readSome } from './descriptor.js';
import { allocateBlock } from './file-source.js';
import { attempt, runSync, sys } from './syscalls.js';

/** What `load` reads: a path, a file URL, a descriptor, or an object whose `read()` gives it all. */
export type ReadableFile =
  string | URL | number | { read(): string | ArrayBufferLike | ArrayBufferView };

// Small enough to be still in the cache when it is decoded.
const BLOCK_BYTES = 1 << 18;

function* blocksOf(fd: number, fileBytes?: number): Generator<Uint8Array> {
  const block = allocateBlock(fileBytes, BLOCK_BYTES);
  for (;;) {
    const chunk = runSync(readSome(fd, block));
    if (chunk.length === 0) return;
    yield chunk;
  }
}

function decodeChunks(chunks: Iterable<Chunk>, settings: DecodeSettings, totalBytes?: number) {
  const session = new DecodeSession(settings, { kind: 'document' }, totalBytes);
  try {
    for (const chunk of chunks) {
      for (let offset = 0; offset < chunk.length;) offset = session.feed(chunk, offset);
    }
    return session.finish();
  } finally {
    session.close();
  }
}

function decodePath(path: string, settings: DecodeSettings): unknown {
  const fd = runSync(sys.open(path, 'r'));
  try {
    const stats = runSync(sys.fstat(fd));
    const size = stats.isFile() && stats.size > 0 ? stats.size : undefined;
    return decodeChunks(blocksOf(fd, size), settings, size);
  } finally {
    runSync(attempt(sys.close(fd)));
  }
}

function readWhole(file: { read(): unknown }): Chunk {
  const contents = file.read();
  if (contents === null || hasMethod(contents, 'then')) {
    throw new TypeError('load cannot wait for what read() has yet to get; use loadAsync');
  }
  return asChunk(contents, 'The result of read()');
}

/**
 * Reads one document from a file of any size, without holding its text in memory. A descriptor is
 * read from its current position and left open; an object's `read()` is called once.
 *
 * @throws {JSONDecodeError} if the text is not JSON, or passes a limit.
 */
export function load<T = unknown>(file: ReadableFile, options?: DecodeOptions): T {
  const settings = resolveDecodeOptions(options);
  const path = asPath(file);
  if (path !== undefined) return decodePath(path, settings) as T;
  if (typeof file === 'number') return decodeChunks(blocksOf(file), settings) as T;
  if (hasMethod(file, 'read')) return decodeChunks([readWhole(file)], settings) as T;
  throw wrongKind('The file', 'a path, a file URL, a descriptor or an object with read()', file);
}
