import { checkValue, loads } from './decode/loads.js';
import { describe } from './options/check.js';

/** A number to be written as a float. Made by {@link float}. */
export interface Float {
  valueOf(): number;
  toJSON(): number;
}

/** JSON text to be written as it is. Made by {@link raw}. */
export interface Raw {
  /** The text. */
  readonly text: string;
  /** What `loads` makes of the text. */
  valueOf(): unknown;
  toJSON(): unknown;
}

let hasMadeMarkers = false;

export class FloatMarker implements Float {
  constructor(readonly value: number) {}

  readonly #isMarker = true;

  /** Unlike `instanceof`, this runs no trap of a proxy. */
  static is(value: object): value is FloatMarker {
    return #isMarker in value && value.#isMarker;
  }

  valueOf(): number {
    return this.value;
  }

  toJSON(): number {
    return this.value;
  }

  toString(): string {
    return `${this.value}`;
  }
}

const UNLIMITED = { max_depth: Infinity, max_int_digits: Infinity };

export class RawMarker implements Raw {
  constructor(readonly text: string) {
    // The text has been checked, and must stay what it was.
    Object.freeze(this);
  }

  readonly #isMarker = true;

  /** Unlike `instanceof`, this runs no trap of a proxy. */
  static is(value: unknown): value is RawMarker {
    return typeof value === 'object' && value !== null && #isMarker in value && value.#isMarker;
  }

  valueOf(): unknown {
    return loads(this.text, UNLIMITED);
  }

  toJSON(): unknown {
    return this.valueOf();
  }

  toString(): string {
    return this.text;
  }
}

/** Marks a number to be written as a float: `dumps(float(4))` is `4.0`. */
export function float(value: number): Float {
  if (typeof value !== 'number')
    throw new TypeError(`float takes a number, not ${describe(value)}`);
  hasMadeMarkers = true;
  return new FloatMarker(value);
}

/** As a number hook, `raw` is called for every number, and this is quicker than the scanner. */
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/**
 * Marks JSON text to be written as it is: `dumps([raw('1.10')])` is `[1.10]`.
 *
 * @throws {JSONDecodeError} unless the text is one JSON value.
 */
export function raw(text: string): Raw {
  if (typeof text !== 'string') throw new TypeError(`raw takes a string, not ${describe(text)}`);
  if (text.length > 64 || !NUMBER.test(text)) checkValue(text);
  hasMadeMarkers = true;
  return new RawMarker(text);
}

// For the framework adapters, which may use the built-in only where it cannot meet a marker.
Object.defineProperty(raw, Symbol.for('ujson-napi.hasMadeMarkers'), { get: () => hasMadeMarkers });
