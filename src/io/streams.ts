// What writing to any kind of stream has in common.

/** About the size of a chunk given to a stream: what a pipe holds, and a stream buffers. */
export const STREAM_CHUNK_BYTES = 1 << 16;

export function endedEarlyError(): Error {
  const error = new Error('The stream was ended before the whole document had been written');
  return Object.assign(error, { code: 'ERR_STREAM_WRITE_AFTER_END' });
}
