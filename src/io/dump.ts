import * as host from '../host/index.js';
import {
  resolveEncodeOptions,
  type EncodeOptions,
  type EncodeSettings,
} from '../options/encode.js';
import {
  asDescriptor,
  asPath,
  dropPromise,
  hasMethod,
  isFileHandle,
  wrongKind,
} from './base/arguments.js';
import { writeAll } from './files/descriptor.js';
import { OutputFile } from './files/output-file.js';
import { planOutput } from './files/output-plan.js';
import { runSync } from './files/steps.js';
import { encodeInChunks } from './iterencode.js';
import { STREAM_CHUNK_BYTES } from './base/sink.js';
import { checkNotBroken, checkTakesWrites } from './streams/node-writable.js';
import type { FileURL } from './base/types.js';

/** What `dump` writes to: a path, a file URL, a descriptor, or an object with `write(text)`. */
export type WritableFile = string | FileURL | number | { write(text: string): unknown };

// Small enough to be still in the cache when the kernel copies it.
const BLOCK_BYTES = 1 << 18;

function encodeToDescriptor(value: unknown, fd: number, settings: EncodeSettings): void {
  let block: Uint8Array | undefined;
  const chunks = encodeInChunks(value, settings, BLOCK_BYTES, (session) => {
    block ??= host.bytes.allocate(Math.min(session.pendingBytes, 2 * BLOCK_BYTES));
    return block.subarray(0, session.drainInto(block));
  });
  for (const chunk of chunks) runSync(writeAll(fd, chunk));
}

function encodeToPath(value: unknown, path: string, settings: EncodeSettings): void {
  const file = runSync(OutputFile.open(runSync(planOutput(path))));
  try {
    encodeToDescriptor(value, file.fd, settings);
    runSync(file.complete());
    runSync(file.publish());
  } catch (error) {
    runSync(file.discard());
    throw error;
  }
}

function encodeToWriter(
  value: unknown,
  writer: { write(text: string): unknown },
  settings: EncodeSettings,
): void {
  const texts = encodeInChunks(value, settings, STREAM_CHUNK_BYTES, (session) =>
    session.takeText(),
  );
  for (const text of texts) {
    checkTakesWrites(writer);
    // Writes that nobody waits for can land out of order, or fail unseen.
    if (dropPromise(writer.write(text))) {
      throw new TypeError(
        'dump cannot wait for a write() that returns a promise: wrap it in a WritableStream, and use dumpAsync',
      );
    }
    checkNotBroken(writer);
  }
}

/**
 * Writes `value` to a file, without holding its text in memory. A regular file named by a path is
 * replaced atomically, so a failure leaves the old one whole. A descriptor is written from its
 * current position and left open; an object's `write` may be called many times.
 *
 * @throws {JSONEncodeError} at a value that cannot be written.
 */
export function dump(value: unknown, file: WritableFile, options?: EncodeOptions): void {
  const settings = resolveEncodeOptions(options);
  const path = asPath(file);
  if (path !== undefined) return encodeToPath(value, path, settings);
  const fd = asDescriptor(file) ?? host.io.redirectedDescriptor(file);
  if (fd !== undefined) return encodeToDescriptor(value, fd, settings);
  if (isFileHandle(file)) {
    throw new TypeError('dump cannot wait for a FileHandle: pass its fd, or use dumpAsync');
  }
  if (hasMethod(file, 'write')) return encodeToWriter(value, file, settings);
  throw wrongKind('The file', 'a path, a file URL, a descriptor or an object with write()', file);
}
