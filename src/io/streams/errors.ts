import type { Emitter } from '../../host/io.js';

function absorb(): void {}

/** Keeps an `'error'` event from ending the process, for a stream whose failure we report ourselves. */
export function absorbErrors(stream: Emitter): void {
  stopAbsorbingErrors(stream);
  stream.on('error', absorb);
}

export function stopAbsorbingErrors(stream: Emitter): void {
  stream.removeListener('error', absorb);
}

// These have the codes that Node gives the same faults.

export function endedEarlyError(): Error {
  const error = new Error('The stream was ended before the whole document had been written');
  return Object.assign(error, { code: 'ERR_STREAM_WRITE_AFTER_END' });
}

export function closedEarlyError(): Error {
  const error = new Error('Premature close: the stream was closed before the end of the document');
  return Object.assign(error, { code: 'ERR_STREAM_PREMATURE_CLOSE' });
}
