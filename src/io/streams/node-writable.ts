// What can be told about a Node `Writable`, or about what acts like one, such as an HTTP response.
import type { Emitter } from '../../host/io.js';
import { hasMethod } from '../base/arguments.js';
import { absorbErrors, closedEarlyError, endedEarlyError } from './errors.js';

interface Socket {
  readonly destroyed?: boolean;
}

export interface NodeWritable extends Emitter {
  write(chunk: Uint8Array, callback: (error?: unknown) => void): unknown;
  end(): unknown;
  destroy?(reason: unknown): unknown;
  prependListener?: Emitter['on'];
  cork?(): void;
  uncork?(): void;
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  readonly writableCorked?: number;
  readonly writableEnded?: boolean;
  readonly writableLength?: number;
  // Of HTTP messages.
  readonly socket?: Socket | null;
  readonly req?: { readonly socket?: Socket | null };
}

export function isNodeWritable(value: unknown): value is NodeWritable {
  return ['write', 'on', 'removeListener'].every((name) => hasMethod(value, name));
}

/** Whether what is written can no longer arrive. */
export function isBroken(stream: NodeWritable): boolean {
  if (stream.destroyed || stream.errored) return true;
  // A response that is queued behind another has no socket yet, and is not told when it closes.
  return hasMethod(stream, 'setHeader') && !!(stream.socket ?? stream.req?.socket)?.destroyed;
}

/** Whether `write` can be relied on to call back. Compression middleware puts in one that does not. */
export function confirmsWrites(stream: NodeWritable): boolean {
  const isWrapped = Object.hasOwn(stream, 'write') || stream.write.length < 2;
  return !isWrapped && stream.writableLength !== undefined;
}

/** Throws if `writer` is a stream that would drop a write, or answer it with an `'error'` event. */
export function checkTakesWrites(writer: unknown): void {
  if (isNodeWritable(writer) && writer.writableEnded) throw endedEarlyError();
  checkNotBroken(writer);
}

/** Throws the error of `writer`, if it is a stream that has failed. */
export function checkNotBroken(writer: unknown): void {
  if (!isNodeWritable(writer) || !isBroken(writer)) return;
  absorbErrors(writer);
  throw writer.errored || closedEarlyError();
}
