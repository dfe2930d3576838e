import { types } from 'node:util';

const NO_BYTES = new Uint8Array(0);

/** The bytes of an ArrayBuffer, a SharedArrayBuffer or any view of one, from any realm. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) {
    if (value instanceof Uint8Array) return value;
    // A detached buffer reads as empty, and cannot be viewed.
    if (value.buffer.byteLength === 0) return NO_BYTES;
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  if (!types.isAnyArrayBuffer(value)) return undefined;
  return value.byteLength === 0 ? NO_BYTES : new Uint8Array(value);
}

/** A `Buffer` over the same memory. */
export function asBuffer(bytes: Uint8Array): Buffer {
  if (bytes.length === 0) return Buffer.alloc(0);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
