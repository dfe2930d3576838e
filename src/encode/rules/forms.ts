// The rulebook's answers: the forms in which a value can be written.
import type { EncodeFault, ErrorCode } from '../../errors.js';
import type { TypedArray } from '../../host/interface.js';
import type { EncodeSettings } from '../../options/encode.js';

/** A member's name, or an item's index. */
export type Key = string | number;
export type Keys = readonly string[];
export type Items = readonly unknown[];

/** What the output is for. */
export interface Destination {
  /** Whether the caller will supply the items of async iterables. */
  readonly canWait: boolean;
  /** How much the direct writer writes before the caller has its say. */
  readonly windowBytes: number;
  /** The longest output that it can hold, and the fault of a longer one. */
  readonly ceiling?: { readonly length: number; readonly fault: EncodeFault };
}

/** What the rules may know of the call that asks. */
export interface Context {
  readonly settings: EncodeSettings;
  readonly destination: Destination;
  /** The array or object that the value is in, if any. */
  readonly holder: unknown;
  /** The JSON text of a number or a float marker. */
  readonly spell: (number: unknown, settings: EncodeSettings) => string;
}

export const enum Kind {
  Float,
  Raw,
  Utf8,
  Refusal,
  Array,
  Object,
  Map,
  Set,
  TypedArray,
  Iterable,
  AsyncIterable,
}

/** A form without members. */
export type Leaf =
  | string
  | number
  | boolean
  | null
  | { kind: Kind.Float; value: number }
  | { kind: Kind.Raw; text: string }
  | { kind: Kind.Utf8; bytes: Uint8Array }
  | Refusal;

export type Refusal = { kind: Kind.Refusal } & EncodeFault;

export type Container =
  | { kind: Kind.Array; value: Items }
  /** Without `keys`, they are to be asked for once the object is known to be in no cycle. */
  | { kind: Kind.Object; value: object; keys: Keys | undefined }
  | { kind: Kind.Map; value: object; keys: Keys; items: Items }
  | { kind: Kind.Set; value: object; items: Items }
  | { kind: Kind.TypedArray; value: TypedArray }
  | Sequence;

export type Sequence = { kind: Kind.Iterable | Kind.AsyncIterable; value: object };

/** The value itself, as an array. Like a list of keys, this spares the usual case an allocation. */
export const ITS_ITEMS = Symbol('its items');

/** A list of keys stands for those members of the value itself, and `undefined` for no form. */
export type Form = Leaf | Container | typeof ITS_ITEMS | string[] | undefined;

export function isContainer(form: Leaf | Container): form is Container {
  return typeof form === 'object' && form !== null && form.kind >= Kind.Array;
}

export function refusal(code: ErrorCode, msg: string): Refusal {
  return { kind: Kind.Refusal, code, msg };
}

export function unsupported(msg: string): Refusal {
  return refusal('ERR_UJSON_UNSUPPORTED', msg);
}
