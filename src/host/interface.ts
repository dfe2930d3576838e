import type { Io } from './io.js';
import type { Runtime } from './runtime.js';

/** All that differs between Node and the web. */
export interface Host {
  readonly bytes: Bytes;
  readonly kinds: Kinds;
  readonly io: Io;
  /** Whether two objects are of one class and hold the same. */
  isDeepEqual(a: unknown, b: unknown): boolean;
  readonly runtime: Runtime;
  readonly ceilings: { readonly stringLength: number; readonly byteLength: number };
}

/** What these make is a `Buffer` on Node. */
export interface Bytes {
  /** Uncleared, and perhaps part of a larger block. */
  allocate(length: number): Uint8Array;
  /** Uncleared, with an `ArrayBuffer` of its own. */
  allocateUnshared(length: number): Uint8Array;
  /** A lone surrogate becomes U+FFFD. */
  fromText(text: string): Uint8Array;
  /** Reads UTF-8, and keeps a byte-order mark. */
  toText(bytes: Uint8Array, start: number, end: number): string;
  isUtf8(bytes: Uint8Array): boolean;
  utf8Length(text: string): number;
}

type Check<Kind> = (value: unknown) => value is Kind;

/** Recognises built-in objects, whichever realm they are from. */
export interface Kinds {
  readonly isAnyArrayBuffer: Check<ArrayBufferLike>;
  readonly isBooleanObject: (value: unknown) => boolean;
  readonly isBoxedPrimitive: (value: unknown) => boolean;
  readonly isDate: Check<Date>;
  readonly isMap: Check<Map<unknown, unknown>>;
  readonly isNativeError: Check<Error>;
  readonly isNumberObject: (value: unknown) => boolean;
  /** Always false on the web, which cannot tell. */
  readonly isProxy: (value: unknown) => boolean;
  readonly isRegExp: Check<RegExp>;
  readonly isSet: Check<Set<unknown>>;
  readonly isStringObject: (value: unknown) => boolean;
  readonly isSymbolObject: (value: unknown) => boolean;
  readonly isTypedArray: Check<TypedArray>;
  readonly isUint8Array: Check<Uint8Array>;
}

export interface TypedArray extends ArrayBufferView, ArrayLike<number | bigint> {
  readonly [Symbol.toStringTag]: string;
}
