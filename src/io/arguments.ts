// Recognises arguments by what they can do: `instanceof` fails for those from another realm.
import { fileURLToPath } from 'node:url';
import { describe } from '../options/check.js';

/** Whether `value` is an object with a method of that name. */
export function hasMethod<Name extends PropertyKey>(
  value: unknown,
  name: Name,
): value is Record<Name, (...args: unknown[]) => unknown> {
  const isObject = (typeof value === 'object' && value !== null) || typeof value === 'function';
  return isObject && typeof (value as Record<Name, unknown>)[name] === 'function';
}

/** The path that a string or a URL names. A URL of another scheme than `file:` is a `TypeError`. */
export function asPath(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  const url = value as Partial<URL> | null | undefined;
  const isUrl = typeof url?.href === 'string' && typeof url.protocol === 'string';
  return isUrl ? fileURLToPath(url.href as string) : undefined;
}

/** The error for a `value` that is none of the kinds `expected`. */
export function wrongKind(what: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${what} must be ${expected}, not ${describe(value)}`);
}
