import * as host from '../host/index.js';
import { toLength } from '../length.js';
import type { Callback } from '../options/check.js';
import { type EncodeSettings, resolveEncodeOptions } from '../options/encode.js';
import { isWellFormed } from '../well-formed.js';
import { writeString } from './dumps.js';

/** As for `JSON.stringify`: a function that replaces each value, or a list of the keys to write. */
export type Replacer =
  | ((this: Record<string, unknown>, key: string, value: unknown) => unknown)
  | readonly (string | number)[];

const STANDARD: EncodeSettings = {
  ...resolveEncodeOptions({ dialect: 'ecmascript' }),
  // In place of the full stack that stops the built-in when a `toJSON` nests without end.
  maxDepth: 1_000_000,
  isDropIn: true,
};
const LONGEST_GAP = 10;

/**
 * `JSON.stringify`, except that a BigInt is written as its digits. Like the built-in, it returns
 * `undefined` for a value that has no JSON form, although its type does not say so.
 *
 * @throws {TypeError} for a cycle, with the fields of a `JSONEncodeError`.
 */
export function stringify(
  value: unknown,
  replacer?: Replacer | null,
  space?: string | number | null,
): string;
/** @internal For the adapters, which must refuse what is too deep for the stock frameworks. */
export function stringify(
  value: unknown,
  replacer: Replacer | null | undefined,
  space: string | number | null | undefined,
  maxDepth: number,
): string;
export function stringify(
  value: unknown,
  replacer?: Replacer | null,
  space?: string | number | null,
  maxDepth?: unknown,
): string {
  if (replacer === undefined && space === undefined)
    return orUndefined(writeString(value, STANDARD));
  const propertyList = Array.isArray(replacer) ? toPropertyList(replacer) : undefined;
  const gap = toGap(space);
  // The writer takes only valid Unicode, and the built-in repeats a lone surrogate as it is.
  const isWritable = isWellFormed(gap);
  const text = writeString(value, {
    ...STANDARD,
    maxDepth: typeof maxDepth === 'number' ? maxDepth : STANDARD.maxDepth,
    indent: gap === '' ? undefined : isWritable ? gap : '\0',
    keySeparator: gap === '' ? ':' : ': ',
    replacer: typeof replacer === 'function' ? (replacer as Callback) : undefined,
    propertyList,
  });
  return orUndefined(isWritable ? text : text.replaceAll('\0', () => gap));
}

function orUndefined(text: string): string {
  return (text || undefined) as string;
}

function toPropertyList(replacer: readonly unknown[]): string[] {
  const names = new Set<string>();
  for (let i = 0, length = toLength(replacer.length); i < length; i++) {
    const item = replacer[i];
    const isName = typeof item === 'string' || typeof item === 'number';
    if (isName || host.kinds.isStringObject(item) || host.kinds.isNumberObject(item))
      names.add(`${item}`);
  }
  return [...names];
}

function toGap(space: unknown): string {
  if (host.kinds.isNumberObject(space)) space = +(space as number);
  else if (host.kinds.isStringObject(space)) space = `${space}`;
  if (typeof space === 'number') return ' '.repeat(Math.min(toLength(space), LONGEST_GAP));
  return typeof space === 'string' ? space.slice(0, LONGEST_GAP) : '';
}
