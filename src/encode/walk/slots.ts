// The walker's tape. One serves all values, since a window is written before the next is walked.
import { WriteLimit } from '../../tape.js';

/** A window ends at the first check after so many slots, */
const SLOTS_IN_A_WINDOW = 4096;
/** or after so many characters of strings. A longer string goes in pieces. */
export const TEXT_IN_A_WINDOW = 1 << 15;
/** Between two checks come at most the members of one shape, with two slots each. */
const SPARE_SLOTS = 512;

/** Positions are indexes into `words`. */
export const TAPE_START = 2 * WriteLimit.FirstEntry;
export const TAPE_FULL = TAPE_START + 2 * SLOTS_IN_A_WINDOW;

export const tape = new ArrayBuffer(4 * TAPE_FULL + 8 * SPARE_SLOTS);
/** Two for each slot: the payload, then the tag above the key's id. */
export const words = new Int32Array(tape);
export const doubles = new Float64Array(tape);
