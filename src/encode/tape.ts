// The walker's tape. One serves all values, since a window is written before the next is walked.
// A cursor, `at`, is an index into `words`.
import { Entry, WriteLimit } from '../tape.js';

export const enum Cursor {
  Start = 2 * WriteLimit.FirstEntry,
  /** A window ends at the first check past this. */
  Full = Start + 2 * 4096,
  /** Between two checks come at most one shape's members, and the ends of the containers around. */
  End = Full + 2 * 512,
  /** Returned in place of a cursor by a walk that is unwinding. */
  Paused = -1,
}

export const tape = new ArrayBuffer(4 * Cursor.End);
/** Two for each slot: the payload, then the tag above the key's id. */
export const words = new Int32Array(tape);
export const doubles = new Float64Array(tape);

export function put(at: number, entry: Entry, keyId: number, payload: number): number {
  words[at] = payload;
  words[at + 1] = (entry << 16) | keyId;
  return at + 2;
}

/** `value` is finite: any NaN could pass for an entry. */
export function putDouble(at: number, value: number): number {
  doubles[at >> 1] = value;
  return at + 2;
}
