// Reading and writing a descriptor that may be a pipe: slow, non-blocking, or taking part of a write.
import { attempt, errorCode, sys, type Steps } from './syscalls.js';

// Node has no `poll`, so a descriptor that is not ready is tried again after ever longer pauses.
const FIRST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 20;

function* whenReady(transfer: () => Steps<number>): Steps<number> {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const count = yield* attempt(transfer(), ['EAGAIN', 'EINTR']);
    if (count !== undefined) return count;
    yield* sys.sleep(pause);
  }
}

/** Reads the next bytes into `block` and returns that part of it, which is empty at the end. */
export function* readSome(fd: number, block: Uint8Array): Steps<Uint8Array> {
  try {
    return block.subarray(0, yield* whenReady(() => sys.read(fd, block)));
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (errorCode(error) === 'EOF') return block.subarray(0, 0);
    throw error;
  }
}

/** Writes every byte, however few the descriptor takes at a time. */
export function* writeAll(fd: number, bytes: Uint8Array): Steps<void> {
  let written = 0;
  while (written < bytes.length) written += yield* whenReady(() => sys.write(fd, bytes, written));
}
