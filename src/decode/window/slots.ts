// The scanner's tape. One serves all documents, since a window is built before the next is scanned.
import { ScanLimit } from '../../tape.js';

export const tape = new ArrayBuffer(8 * ScanLimit.Slots);
/** Two for each slot: the payload, then the tag above the size. */
export const words = new Int32Array(tape);
export const doubles = new Float64Array(tape);
export const bigInts = new BigInt64Array(tape);

/** In the order of `Constant`. */
export const CONSTANTS = [null, false, true] as const;
