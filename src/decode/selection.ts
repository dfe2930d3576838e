// What a reading delivers.
import { stringOption } from '../options/check.js';
import type { DecodeSettings } from '../options/decode.js';
import { spellPaths, spellPointerItems } from '../options/paths.js';
import { ScanOption } from '../tape.js';

export interface Selection {
  readonly kind: 'whole' | 'check' | 'items' | 'matches' | 'stages';
  /** Bits of `ScanOption`. */
  readonly options: number;
  /** The paths to the items or matches, as the scanner takes them. */
  readonly toFind?: string;
  /** The JSON Pointer that `toFind` was made from. */
  readonly pointer?: string;
}

/** A value on which a path of `iterfind` ends. */
export interface Match<T = unknown> {
  /** The keys and indexes that lead to it from the top of its document. */
  path: (string | number)[];
  value: T;
}

/** The document, or the array of all documents in a sequence. */
export const WHOLE: Selection = { kind: 'whole', options: 0 };
/** Nothing: the input is only validated. */
export const CHECK: Selection = { kind: 'check', options: ScanOption.CheckOnly };
/** The document so far, each time that it has grown. */
export const STAGES: Selection = { kind: 'stages', options: 0 };
/** One item: the first value, whatever follows it. */
export const FIRST_VALUE: Selection = { kind: 'items', options: ScanOption.FirstValue };
/** The same from the middle of a string or of UTF-8, where no encoding is to be detected. */
export const LATER_VALUE: Selection = {
  kind: 'items',
  options: ScanOption.FirstValue | ScanOption.PlainUtf8,
};
const EACH_DOCUMENT: Selection = { kind: 'items', options: 0 };

/** Each document of a sequence, or else each item of the array at a JSON Pointer. */
export function selectItems(settings: DecodeSettings, at: unknown): Selection {
  const pointer = stringOption('at', at) ?? '';
  if (!settings.isSequence) {
    const toFind = spellPointerItems(pointer);
    return { kind: 'items', options: ScanOption.AtPointer, toFind, pointer };
  }
  if (at === undefined) return EACH_DOCUMENT;
  const other = settings.options & ScanOption.Lines ? 'lines' : 'multiple_values';
  throw new TypeError(`The options at and ${other} exclude each other`);
}

/** A {@link Match} for each value on which a path ends. */
export function selectMatches(paths: unknown): Selection {
  return { kind: 'matches', options: ScanOption.Find, toFind: spellPaths(paths) };
}
