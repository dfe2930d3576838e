import { integerOption } from '../options/check.js';
import { type DecodeOptions, refuseOptions, resolveDecodeOptions } from '../options/decode.js';
import { ScanLimit } from '../tape.js';
import { type JSONInput, asInput } from './loads.js';
import { isWide, positionFrom } from './positions.js';
import { FIRST_VALUE, LATER_VALUE } from './selection.js';
import { DecodeSession } from './session.js';

/** Options of `raw_decode`. Here `max_bytes` limits the value, not the input. */
export interface RawDecodeOptions extends Omit<
  DecodeOptions,
  'lines' | 'multiple_values' | 'on_error'
> {
  /** Where to begin: an index into a string, or a byte offset. Default: 0. */
  start?: number | undefined;
}

const OWN_OPTIONS = ['start'];
/** The scanner copies all that it is given, so it gets a small piece first, and then larger ones. */
const FIRST_PIECE = 256;

/**
 * Reads one value, whatever follows it, and returns it with the index or byte offset of its end.
 *
 * @throws {JSONDecodeError} unless a value stands at `start`, after any white space.
 */
export function raw_decode<T = unknown>(
  input: JSONInput,
  options?: RawDecodeOptions,
): [value: T, end: number] {
  const settings = resolveDecodeOptions(options, OWN_OPTIONS);
  refuseOptions('raw_decode', settings, ['lines', 'multiple_values'], 'it reads one value');
  const source = asInput(input);
  const start = integerOption('start', options?.start, 0, source.length) ?? 0;
  const session = new DecodeSession(
    settings,
    start === 0 || isWide(source) ? FIRST_VALUE : LATER_VALUE,
  );
  if (start > 0) session.locate = (position) => positionFrom(source, start, position);
  try {
    let at = start;
    for (
      let size = FIRST_PIECE;
      session.valueEnd === 0;
      size = Math.min(2 * size, ScanLimit.Window)
    ) {
      const end = at + size;
      const piece = typeof source === 'string' ? source.slice(at, end) : source.subarray(at, end);
      session.feed(piece, 0, end >= source.length);
      at = end;
    }
    return [session.takeItems()[0] as T, start + session.valueEnd];
  } finally {
    session.close();
  }
}
