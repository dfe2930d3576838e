import * as host from './host/index.js';

const NO_BYTES = new Uint8Array(0);

/** The bytes of an ArrayBuffer, a SharedArrayBuffer or any view of one, from any realm. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) {
    if (value instanceof Uint8Array) return value;
    // A detached buffer reads as empty, and cannot be viewed.
    if (value.buffer.byteLength === 0) return NO_BYTES;
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  if (!host.kinds.isAnyArrayBuffer(value)) return undefined;
  return value.byteLength === 0 ? NO_BYTES : new Uint8Array(value);
}
