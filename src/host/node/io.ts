import type { Io } from '../io.js';
import { files } from './files.js';
import { nextTurn, setTimer } from './timers.js';

// Not imported, since that would slow the loading of this package for those who use no streams.
function streamModule(): typeof import('node:stream') {
  return require('node:stream');
}

function isStandardStream(stream: unknown): stream is typeof process.stdout {
  return stream === process.stdout || stream === process.stderr;
}

export const io: Io = {
  files,
  nextTurn,
  setTimer,
  onStreamDone: (stream, side, callback) =>
    streamModule().finished(
      stream as NodeJS.WritableStream,
      side === 'readable' ? { writable: false } : { readable: false },
      callback,
    ),
  isStandardStream,
  redirectedDescriptor(stream) {
    if ((stream as { _type?: unknown } | undefined)?._type !== 'fs' || !isStandardStream(stream))
      return;
    // Whoever has replaced `write` wants to see the output, and what is queued must come first.
    return Object.hasOwn(stream, 'write') || stream.writableLength > 0 ? undefined : stream.fd;
  },
};
