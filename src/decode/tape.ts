// The scanner's tape. One serves all documents, since a window is built before the next is scanned.
import { ScanLimit } from '../tape.js';

export const tape = new ArrayBuffer(8 * ScanLimit.Slots);
/** Two for each slot: the payload, then the tag above the size. */
export const words = new Int32Array(tape);
export const doubles = new Float64Array(tape);
export const bigInts = new BigInt64Array(tape);

export const NO_STRINGS: readonly string[] = [];

/** What goes with the window that is on the tape. */
export const current = {
  pool: '',
  strings: NO_STRINGS,
  removesProtoKeys: false,
  /** Counts the windows. No user code runs while one is being built. */
  serial: 0,
};

/** In the order of `Constant`. */
export const CONSTANTS = [null, false, true] as const;
