// Joins the chunks of a body. V8 counts the bytes of Buffers, and starts a full collection when
// they pile up between two quick ones. A new Buffer for each body would double that count.

/** Held weakly, so one large body does not cost its size for good. Taken out while it is in use. */
let spare: WeakRef<Buffer> | undefined;

/** The bytes, for a caller that may keep them. */
export function join(chunks: readonly Buffer[]): Buffer {
  return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
}

/** Lends the bytes to `use`. They are overwritten after it has returned. */
export function withJoined<T>(chunks: readonly Buffer[], use: (bytes: Buffer) => T): T {
  if (chunks.length === 1) return use(chunks[0]);
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  let room = spare?.deref();
  const held =
    room !== undefined && room.length >= length
      ? spare
      : new WeakRef((room = Buffer.allocUnsafeSlow(length)));
  spare = undefined;
  try {
    let at = 0;
    for (const chunk of chunks) at += chunk.copy(room, at);
    return use(room.subarray(0, length));
  } finally {
    spare = held;
  }
}
