import { checkValue, loads } from './decode/loads.js';
import * as host from './host/index.js';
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

export class FloatMarker implements Float {
  constructor(readonly value: number) {}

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
  return new RawMarker(text);
}

/** By this, the copies of the package in one process know each other's markers. */
const KIND = Symbol.for('ujson-napi.marker');
Object.defineProperty(RawMarker.prototype, KIND, { __proto__: null, value: 'raw' } as {});
Object.defineProperty(FloatMarker.prototype, KIND, { __proto__: null, value: 'float' } as {});

/** Each prototype is asked once. */
const kinds = new WeakMap<object, unknown>();

function kindOf(prototype: object): unknown {
  let kind = kinds.get(prototype);
  if (kind === undefined) {
    kind = ownValue(prototype, KIND) ?? kindByName(prototype) ?? 'other';
    kinds.set(prototype, kind);
  }
  return kind;
}

/** The first releases did not mark their classes. */
function kindByName(prototype: object): string | undefined {
  const name = ownValue(ownValue(prototype, 'constructor'), 'name');
  if (name !== 'RawMarker' && name !== 'FloatMarker') return undefined;
  const isOurs =
    `${Object.getOwnPropertyNames(prototype)}` === 'constructor,valueOf,toJSON,toString';
  return !isOurs ? undefined : name === 'RawMarker' ? 'raw' : 'float';
}

/** Runs no getter and no trap. */
function ownValue(holder: unknown, key: string | symbol): unknown {
  const mayAsk = Object(holder) === holder && !host.kinds.isProxy(holder);
  return mayAsk ? Object.getOwnPropertyDescriptor(holder, key)?.value : undefined;
}

/** The value, if it is a marker; one from another copy of the package is checked and made anew. */
export function asMarker(value: object): RawMarker | FloatMarker | undefined {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return undefined;
  if (prototype === RawMarker.prototype || prototype === FloatMarker.prototype)
    return value as RawMarker | FloatMarker;
  const kind = kindOf(prototype);
  if (kind === 'raw') return raw((value as RawMarker).text);
  return kind === 'float' ? (float((value as FloatMarker).value) as FloatMarker) : undefined;
}
