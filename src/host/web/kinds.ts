// The language tells a built-in object from a lookalike only by a method that throws on any other.
// Throwing is slow, so each check first asks whether the object claims to be of the kind.
import type { Kinds } from '../interface.js';

type Probe = (this: unknown) => unknown;

function getter(holder: object, key: PropertyKey): Probe {
  return Object.getOwnPropertyDescriptor(holder, key)?.get as Probe;
}

function claimsToBe(value: object, kind: Function): boolean {
  if (value instanceof Object) return value instanceof kind;
  // It is from another realm, such as a frame.
  return Object.prototype.toString.call(value) === `[object ${kind.name}]`;
}

function checkFor<Kind>(kind: Function, probe: Probe) {
  return (value: unknown): value is Kind => {
    if (typeof value !== 'object' || value === null || !claimsToBe(value, kind)) return false;
    try {
      probe.call(value);
      return true;
    } catch {
      return false;
    }
  };
}

const isBigIntObject = checkFor(BigInt, BigInt.prototype.valueOf);
const isBooleanObject = checkFor(Boolean, Boolean.prototype.valueOf);
const isNumberObject = checkFor(Number, Number.prototype.valueOf);
const isStringObject = checkFor(String, String.prototype.valueOf);
const isSymbolObject = checkFor(Symbol, Symbol.prototype.valueOf);

function isBoxedPrimitive(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (Object.getPrototypeOf(value) === Object.prototype) return false;
  return (
    isNumberObject(value) ||
    isStringObject(value) ||
    isBooleanObject(value) ||
    isBigIntObject(value) ||
    isSymbolObject(value)
  );
}

const isArrayBuffer = checkFor(ArrayBuffer, getter(ArrayBuffer.prototype, 'byteLength'));
// A page that is not isolated has no such class.
const isSharedArrayBuffer =
  typeof SharedArrayBuffer === 'undefined'
    ? () => false
    : checkFor(SharedArrayBuffer, getter(SharedArrayBuffer.prototype, 'byteLength'));

/** Gives `undefined` for anything else. */
const typedArrayName = getter(Object.getPrototypeOf(Uint8Array.prototype), Symbol.toStringTag);

const { isError } = Error as { isError?: Kinds['isNativeError'] };

export const kinds: Kinds = {
  isAnyArrayBuffer: (value): value is ArrayBufferLike =>
    isArrayBuffer(value) || isSharedArrayBuffer(value),
  isBooleanObject,
  isBoxedPrimitive,
  isDate: checkFor(Date, Date.prototype.getTime),
  isMap: checkFor(Map, getter(Map.prototype, 'size')),
  isNativeError: isError ?? checkFor(Error, () => {}),
  isNumberObject,
  isProxy: () => false,
  isRegExp: checkFor(RegExp, getter(RegExp.prototype, 'source')),
  isSet: checkFor(Set, getter(Set.prototype, 'size')),
  isStringObject,
  isSymbolObject,
  isTypedArray: (value): value is never => typedArrayName.call(value) !== undefined,
  isUint8Array: (value): value is Uint8Array => typedArrayName.call(value) === 'Uint8Array',
};
