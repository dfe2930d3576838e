// Collects the bytes of a body as body-parser does: decompressed, and no more than the limit.
import { AsyncResource } from 'node:async_hooks';
import type { Readable, Transform } from 'node:stream';
import zlib from 'node:zlib';
import { httpError, withStatus } from './errors.js';
import { type Request, isExpress4, isFinished } from './request.js';

export interface Limits {
  limit: number;
  inflate: boolean;
}

/** The chunks of the body, or why there is none. */
type Outcome = Buffer[] | Error;
type Done = (outcome: Outcome) => void;

/** A client can send a byte at a time, and each Buffer costs a hundred more, so they are joined. */
const MOST_LOOSE_CHUNKS = 1024;

export function receive(request: Request, { limit, inflate }: Limits, done: Done): void {
  const encoding = (request.headers['content-encoding'] || 'identity').toLowerCase();
  const decompressor = inflate ? decompressorFor(encoding, request) : undefined;
  if (encoding !== 'identity' && decompressor === undefined) {
    const message = inflate
      ? `unsupported content encoding "${encoding}"`
      : 'content encoding unsupported';
    return done(httpError(415, message, { encoding, type: 'encoding.unsupported' }));
  }

  const declared = Number.parseInt(request.headers['content-length'] ?? '', 10);
  const length = decompressor || Number.isNaN(declared) ? null : declared;
  // Events of a socket run outside the request's AsyncLocalStorage.
  const context = new AsyncResource('ujson-napi');
  const finish = (outcome: Outcome) => context.runInAsyncScope(done, undefined, outcome);
  collect(decompressor ? request.pipe(decompressor) : request, length, limit, (outcome) => {
    if (decompressor) {
      request.unpipe(decompressor);
      decompressor.on('error', () => {}).destroy();
    }
    // A client that is still sending would lose the answer, so an error waits for the rest.
    if (Array.isArray(outcome)) finish(outcome);
    else whenFinished(request, () => finish(outcome));
    request.resume();
  });
}

function decompressorFor(encoding: string, request: Request): Transform | undefined {
  if (encoding === 'gzip') return zlib.createGunzip();
  if (encoding === 'deflate') return zlib.createInflate();
  if (encoding === 'identity' || isExpress4(request)) return undefined;
  if (encoding === 'br') return zlib.createBrotliDecompress();
  const { createZstdDecompress } = zlib as { createZstdDecompress?: () => Transform };
  return encoding === 'zstd' ? createZstdDecompress?.() : undefined;
}

function whenFinished(request: Request, callback: () => void): void {
  if (isFinished(request)) return process.nextTick(callback);
  const { socket } = request;
  const onFinished = () => {
    request.off('end', onFinished);
    socket.off('close', onFinished);
    callback();
  };
  request.on('end', onFinished);
  socket.on('close', onFinished);
}

function collect(stream: Readable, length: number | null, limit: number, done: Done): void {
  const sizes = { expected: length, length };
  const tooLarge = (fields: object) =>
    httpError(413, 'request entity too large', { ...fields, type: 'entity.too.large' });
  if (length !== null && length > limit) return done(tooLarge({ ...sizes, limit }));
  if (stream.readableEncoding) {
    return done(
      httpError(500, 'stream encoding should not be set', { type: 'stream.encoding.set' }),
    );
  }
  if (stream.readable === false) {
    return done(httpError(500, 'stream is not readable', { type: 'stream.not.readable' }));
  }

  const chunks: Buffer[] = [];
  let joined = 0;
  let received = 0;
  const finish = (outcome: Outcome) => {
    stream.off('data', onData).off('end', onEnd).off('error', onError).off('aborted', onAborted);
    done(outcome);
  };
  const onData = (chunk: Buffer) => {
    received += chunk.length;
    if (received > limit) return finish(tooLarge({ limit, received }));
    if (chunks.push(chunk) - joined < MOST_LOOSE_CHUNKS) return;
    chunks.push(Buffer.concat(chunks.splice(joined++)));
  };
  const onEnd = () => {
    if (length === null || received === length) return finish(chunks);
    const fields = { ...sizes, received, type: 'request.size.invalid' };
    finish(httpError(400, 'request size did not match content length', fields));
  };
  const onError = (error: unknown) => finish(withStatus(400, error));
  const onAborted = () => {
    const fields = { code: 'ECONNABORTED', ...sizes, received, type: 'request.aborted' };
    finish(httpError(400, 'request aborted', fields));
  };
  stream.on('aborted', onAborted).on('data', onData).on('end', onEnd).on('error', onError);
}
