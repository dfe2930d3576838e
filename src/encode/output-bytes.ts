/** A `Buffer` where Node's types are present, and otherwise a `Uint8Array`. */
export type OutputBytes = typeof globalThis extends { Buffer: { alloc(size: number): infer Made } }
  ? Made
  : ReturnType<Uint8Array['slice']>;
