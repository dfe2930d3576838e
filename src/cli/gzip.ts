// Reads gzip, which is known by its first bytes, as a stream.
import type { Gunzip } from 'node:zlib';
import { ignore } from '../io/base/job.js';

const SIGNATURE = [0x1f, 0x8b];
// Node's own 16 KB would cost a trip to the thread pool for each.
const INFLATED_CHUNK_BYTES = 1 << 18;

/** A file's bytes. A chunk stays valid until the next is asked for. */
export type Bytes = AsyncGenerator<Uint8Array, void, undefined>;

export function isGzip(start: Uint8Array): boolean {
  return SIGNATURE.every((byte, at) => start[at] === byte);
}

/** Whether it takes one more byte to tell. */
export function mayBecomeGzip(start: Uint8Array): boolean {
  return start.length === 1 && start[0] === SIGNATURE[0];
}

/** Node stops at a zero after a member, which is right only if nothing but padding follows. */
async function feed(gunzip: Gunzip, chunks: Bytes): Promise<void> {
  let bytesFed = 0;
  for await (const chunk of chunks) {
    if (gunzip.bytesWritten === bytesFed) await new Promise((done) => gunzip.write(chunk, done));
    if (gunzip.destroyed) return;
    const unread = chunk.subarray(Math.max(0, gunzip.bytesWritten - bytesFed));
    if (unread.some((byte) => byte !== 0)) throw new Error('Other data follows the gzip data');
    bytesFed += chunk.length;
  }
  gunzip.end();
}

function explain(error: NodeJS.ErrnoException): Error {
  const cause = error.code === 'Z_BUF_ERROR' ? 'is cut off' : `is damaged (${error.message})`;
  return new Error(`The gzip data ${cause}`);
}

/**
 * Gives all that could be inflated before it throws. The stream's own iterator would drop what it
 * had buffered, and so lose the last whole lines of a log that is cut off.
 */
export async function* inflate(chunks: Bytes, mayBeCutOff: boolean): Bytes {
  // Not imported, since it takes longer to load than a small file takes to format.
  const zlib: typeof import('node:zlib') = require('node:zlib');
  const options = { chunkSize: INFLATED_CHUNK_BYTES, autoDestroy: false };
  const gunzip = zlib.createGunzip(
    mayBeCutOff ? { ...options, finishFlush: zlib.constants.Z_SYNC_FLUSH } : options,
  );
  let wake = ignore;
  let fault: Error | undefined;
  const fail = (error: Error) => {
    fault ??= error;
    wake();
  };
  gunzip.on('error', (error) => fail(explain(error)));
  for (const event of ['readable', 'end', 'finish']) gunzip.on(event, () => wake());
  feed(gunzip, chunks).catch(fail);
  try {
    for (;;) {
      const chunk: Uint8Array | null = gunzip.read();
      if (chunk !== null) yield chunk;
      else if (fault) throw fault;
      else if (gunzip.readableEnded && gunzip.writableFinished) return;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    gunzip.destroy();
  }
}
