// Tells kinds of object apart, whichever realm they are from.
import { types } from 'node:util';

/** Made by a literal or without a prototype, and so not an instance of a class. */
export function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null || prototype === Object.prototype) return true;
  // Another realm's `Object.prototype`, or the empty one that parsers of query strings use.
  if (Object.getPrototypeOf(prototype) !== null) return false;
  return prototype.constructor === undefined || prototype.constructor?.name === 'Object';
}

/** Rules out every built-in kind at once, which is quicker than asking for each. */
export function isOrdinary(value: object): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Whether its members would say nothing of what it is. */
export function wouldBeEmptied(value: object): boolean {
  if (isOrdinary(value)) return false;
  if (types.isRegExp(value) || types.isNativeError(value) || types.isDate(value)) return true;
  return Symbol.toStringTag in value && Object.keys(value).length === 0;
}

/** `JSON.rawJSON` came with Node 21. */
const builtIn = JSON as { isRawJSON?: (value: unknown) => boolean };

export function isRawJSON(value: object): value is { rawJSON: string } {
  return builtIn.isRawJSON?.(value) === true;
}

/** As ECMA-262 has it: numbers and strings by conversion, the others by what they hold. */
export function unbox(boxed: object): unknown {
  if (types.isNumberObject(boxed)) return +boxed;
  if (types.isStringObject(boxed)) return `${boxed}`;
  if (types.isBooleanObject(boxed)) return Boolean.prototype.valueOf.call(boxed);
  return types.isSymbolObject(boxed) ? undefined : BigInt.prototype.valueOf.call(boxed);
}

export function nameOf(value: object): string {
  const name: unknown = value.constructor?.name;
  const isTelling = typeof name === 'string' && name !== '' && name !== 'Object';
  return isTelling ? name : Object.prototype.toString.call(value).slice('[object '.length, -1);
}
