import type { DecodeOptions, EncodeOptions } from '../../index.js';
import { NamedFields } from './fields/named.js';

/** What both adapters take. With none of them, all but BigInts is as in the stock framework. */
export interface AdapterOptions {
  /**
   * Paths such as `'$.items[*].id'` to the fields of a body that are always BigInts. Every other
   * value is then what the stock framework gives. Without this option, any integer outside
   * ±(2^53 − 1) is a BigInt.
   */
  exact?: readonly string[] | undefined;
  /** Options of `loads`, for request bodies. With any, malformed UTF-8 is refused. */
  read?: DecodeOptions | undefined;
  /** Options of `dumps`, for replies. With any, the rules of `dumps` for values apply. */
  write?: EncodeOptions | undefined;
}

/** `accepted` says what the adapter takes for `exact`. */
export function namedFields(exact: unknown, accepted: string): NamedFields | undefined {
  if (exact === undefined) return undefined;
  if (!Array.isArray(exact) || !exact.every((path) => typeof path === 'string')) {
    throw new TypeError(`The option exact must be ${accepted}`);
  }
  return new NamedFields([...exact]);
}

/** As in the codec, an option that is `undefined` counts as absent, so it replaces no default. */
export function withDefaults<Options extends object>(
  name: 'read' | 'write',
  given: Options,
  defaults: Options,
): Options {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new TypeError(`The option ${name} must be an object of options`);
  }
  const present = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(present) };
}
