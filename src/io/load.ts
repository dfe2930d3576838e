import { WHOLE } from '../decode/selection.js';
import { DecodeSession } from '../decode/session.js';
import {
  resolveDecodeOptions,
  type DecodeOptions,
  type DecodeSettings,
  type SequenceOptions,
} from '../options/decode.js';
import { asPath, dropPromise, hasMethod, isFileHandle, wrongKind } from './base/arguments.js';
import { asChunk, type Chunk } from './base/chunks.js';
import { fileSystem } from './base/file-system.js';
import { readSome } from './files/descriptor.js';
import { allocateBlock } from './files/file-source.js';
import { openToRead } from './files/path-mix-up.js';
import { attempt, runSync } from './files/steps.js';
import { absorbErrors } from './streams/errors.js';
import { isNodeReadable } from './streams/node-puller.js';
import type { FileURL } from './base/types.js';

/** What `load` reads: a path, a file URL, a descriptor, or an object whose `read()` gives it all. */
export type ReadableFile =
  string | FileURL | number | { read(): string | ArrayBufferLike | ArrayBufferView };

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
  const session = new DecodeSession(settings, WHOLE, totalBytes);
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
  const files = fileSystem();
  const fd = runSync(openToRead(path));
  try {
    const stats = runSync(attempt(files.stat(fd)));
    const size = stats?.isFile() && stats.size > 0 ? stats.size : undefined;
    return decodeChunks(blocksOf(fd, size), settings, size);
  } finally {
    runSync(attempt(files.close(fd)));
  }
}

function readWhole(file: { read(): unknown }): Chunk {
  if (isFileHandle(file)) {
    throw new TypeError('load cannot wait for a FileHandle: pass its fd, or use loadAsync');
  }
  const contents = file.read();
  if (isNodeReadable(file) && file.errored) {
    absorbErrors(file);
    throw file.errored;
  }
  if (contents === null || dropPromise(contents)) {
    throw new TypeError(
      'load cannot wait for what read() has yet to get: give loadAsync a stream or an async iterable',
    );
  }
  return asChunk(contents, 'The result of read()');
}

/** Reads a sequence of documents from a file, and returns an array of them. */
export function load<T = unknown>(file: ReadableFile, options: SequenceOptions): T[];
/**
 * Reads one document from a file of any size, without holding its text in memory. A descriptor is
 * read from its current position and left open; an object's `read()` is called once.
 *
 * @throws {JSONDecodeError} if the text is not JSON, or passes a limit.
 */
export function load<T = unknown>(file: ReadableFile, options?: DecodeOptions): T;
export function load<T>(file: ReadableFile, options?: DecodeOptions): T {
  const settings = resolveDecodeOptions(options);
  const path = asPath(file);
  if (path !== undefined) return decodePath(path, settings) as T;
  if (typeof file === 'number') return decodeChunks(blocksOf(file), settings) as T;
  if (hasMethod(file, 'read')) return decodeChunks([readWhole(file)], settings) as T;
  throw wrongKind('The file', 'a path, a file URL, a descriptor or an object with read()', file);
}
