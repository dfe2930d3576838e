// Reading and writing an open file that may be a pipe: slow, non-blocking, or taking part of a write.
import type { OpenFile, Steps } from '../../host/io.js';
import { fileSystem } from '../base/file-system.js';
import { attempt, errorCode } from './steps.js';

// Node has no `poll`, so a descriptor that is not ready is tried again after ever longer pauses.
const FIRST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 20;
const MAX_EMPTY_WRITES = 5;

function* whenReady(transfer: () => Steps<number>): Steps<number> {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const count = yield* attempt(transfer(), ['EAGAIN', 'EINTR']);
    if (count !== undefined) return count;
    yield* fileSystem().sleep(pause);
  }
}

/** Reads the next bytes into `block` and returns that part of it, which is empty at the end. */
export function* readSome(file: OpenFile, block: Uint8Array): Steps<Uint8Array> {
  try {
    return block.subarray(0, yield* whenReady(() => fileSystem().read(file, block)));
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (errorCode(error) === 'EOF') return block.subarray(0, 0);
    throw error;
  }
}

/** Writes every byte, however few the file takes at a time. */
export function* writeAll(file: OpenFile, bytes: Uint8Array): Steps<void> {
  for (let written = 0, emptyWrites = 0; written < bytes.length;) {
    const count = yield* whenReady(() => fileSystem().write(file, bytes, written));
    written += count;
    emptyWrites = count === 0 ? emptyWrites + 1 : 0;
    if (emptyWrites > MAX_EMPTY_WRITES) {
      throw Object.assign(new Error('EIO: the file takes no more bytes, write'), { code: 'EIO' });
    }
  }
}
