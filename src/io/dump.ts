import {
  resolveEncodeOptions,
  type EncodeOptions,
  type EncodeSettings,
} from '../options/encode.js';
import { asPath, hasMethod, wrongKind } from './arguments.js';
import { writeAll } from './descriptor.js';
import { encodeInChunks } from './iterencode.js';
import { OutputFile, planOutput } from './output-file.js';
import { STREAM_CHUNK_BYTES } from './streams.js';
import { runSync } from './syscalls.js';

/** What `dump` writes to: a path, a file URL, a descriptor, or an object with `write(text)`. */
export type WritableFile = string | URL | number | { write(text: string): unknown };

// Small enough to be still in the cache when the kernel copies it.
const BLOCK_BYTES = 1 << 18;

function encodeToDescriptor(value: unknown, fd: number, settings: EncodeSettings): void {
  let block: Uint8Array | undefined;
  const chunks = encodeInChunks(value, settings, BLOCK_BYTES, (session) => {
    block ??= Buffer.allocUnsafe(Math.min(session.pendingBytes, 2 * BLOCK_BYTES));
    return block.subarray(0, session.drainInto(block));
  });
  for (const chunk of chunks) runSync(writeAll(fd, chunk));
}

function encodeToPath(value: unknown, path: string, settings: EncodeSettings): void {
  const file = runSync(OutputFile.open(runSync(planOutput(path))));
  try {
    encodeToDescriptor(value, file.fd, settings);
    runSync(file.commit());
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
    // Writes that nobody waits for, as a FileHandle's, can land out of order or fail unseen.
    if (hasMethod(writer.write(text), 'then')) {
      throw new TypeError(
        'dump cannot wait for a write() that returns a promise; pass a descriptor, or use dumpAsync',
      );
    }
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
  if (typeof file === 'number') return encodeToDescriptor(value, file, settings);
  if (hasMethod(file, 'write')) return encodeToWriter(value, file, settings);
  throw wrongKind('The file', 'a path, a file URL, a descriptor or an object with write()', file);
}
