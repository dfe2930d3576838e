// Finds out from a body's text what a Number in a field was before it was rounded.
import { type DecodeOptions, reread } from '../reread.js';
import { isUnsafe, spelledInteger } from './integers.js';
import { type Place, type Root, slotIn } from './places.js';

/**
 * Only a float of 16 digits or more can be rounded to a whole number, unless it is tiny and becomes 0.
 * With the class written out, V8 skips along the text, and is five times as quick as with a count.
 */
const LONG_OR_TINY_NUMBERS = new RegExp(
  String.raw`${'[\\d.]'.repeat(16)}+[eE]?|[eE]-\d\d\d+(?![\w"-])`,
  'g',
);

/** A fraction next to a whole number, one after many digits, or any with an exponent. */
const FRAGILE_FRACTION = /\.(?:0000|9999|(?<=\d{11}\.))|[eE](?<=\d.)[+-]?\d+(?![\w"-])/;

/** This spares nearly all bodies a second reading. */
function mayLoseFraction(body: Buffer | string): boolean {
  const text = body.toString('latin1');
  for (const [number] of text.matchAll(LONG_OR_TINY_NUMBERS)) {
    if (/[.eE]/.test(number)) return FRAGILE_FRACTION.test(text);
  }
  return false;
}

export class Source {
  private mayLoseFraction: boolean | undefined;
  private spelled: Root | undefined;
  /** A spelling of each whole double, or `null` if numbers that differ round to it. */
  private readonly spellings = new Map<number, string | null>();
  private isInOrder: boolean | undefined;

  /** `isAsRead` says whether each value is still where the text has it. */
  constructor(
    private readonly body: Buffer | string,
    private readonly read: DecodeOptions | undefined,
    private readonly isAsRead: () => boolean,
  ) {}

  /** The value of a place. A whole Number that was no integer, or may be another, gives `NaN`. */
  unrounded(place: Place): unknown {
    const { value } = place;
    if (typeof value !== 'number' || !(isUnsafe(value) || Number.isInteger(value))) return value;
    if (!isUnsafe(value)) {
      this.mayLoseFraction ??= mayLoseFraction(this.body);
      if (!this.mayLoseFraction) return value;
    }
    const text = this.spellingAt(place, value);
    if (text === null) return NaN;
    // A converter or a middleware has made the value.
    if (typeof text !== 'string' || Number(text) !== value) return value;
    return spelledInteger(text) ?? (isUnsafe(value) ? value : NaN);
  }

  /** Neighbouring ids round to one double, so a value that may have moved cannot go by its place. */
  private spellingAt(place: Place, value: number): unknown {
    const { body, read } = this;
    const isInOrder = (this.isInOrder ??=
      !read?.object_hook && !read?.object_pairs_hook && this.isAsRead());
    this.spelled ??= { data: reread(body, read, (text) => (isInOrder ? text : this.note(text))) };
    if (!isInOrder) return this.spellings.get(value);
    const [holder, key] = slotIn(this.spelled, place);
    return holder?.[key];
  }

  private note(text: string): null {
    const value = Number(text);
    const known = this.spellings.get(value);
    if (known === undefined) this.spellings.set(value, text);
    else if (known !== null && spelledInteger(known) !== spelledInteger(text)) {
      this.spellings.set(value, null);
    }
    return null;
  }
}
