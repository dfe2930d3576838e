import { type DecodeOptions, loads } from '../../index.js';

export type { DecodeOptions };

/** Reads a body again, with no hook but one for its numbers. It has passed its limits already. */
export function reread(
  body: Buffer | string,
  read: DecodeOptions | undefined,
  onNumber: (text: string) => unknown,
): unknown {
  return loads(body.toString(), {
    ...read,
    max_bytes: undefined,
    max_depth: Infinity,
    max_int_digits: Infinity,
    big_ints: undefined,
    parse_at: undefined,
    parse_int: onNumber,
    parse_float: onNumber,
    object_hook: undefined,
    object_pairs_hook: undefined,
  });
}
