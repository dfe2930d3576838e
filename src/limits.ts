// V8's own ceilings: the lowest found on Node 20 to 26. Past some of them it would abort
// the process, so we refuse first.
import * as host from './host/index.js';

export const MAX_STRING_LENGTH: number = host.ceilings.stringLength;
export const MAX_BUFFER_LENGTH: number = host.ceilings.byteLength;
export const MAX_ARRAY_LENGTH = 134_217_725;
/** Past this, each further key takes seconds. */
export const MAX_NAMED_KEYS = 2 ** 23 - 1;
/** With those that are array indexes, which are kept apart. */
export const MAX_KEYS = 21_000_000;
export const MAX_BIGINT_DIGITS = 323_228_496;
/** Of a Set or a Map. */
export const MAX_COLLECTION_SIZE = 2 ** 24;
