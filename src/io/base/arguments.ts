// Recognises arguments by what they can do: `instanceof` fails for those from another realm.
import type { OpenFile } from '../../host/io.js';
import { describe } from '../../options/check.js';
import { fileSystem } from './file-system.js';
import type { FileURL } from './types.js';

/** Whether `value` is an object with a method of that name. */
export function hasMethod<Name extends PropertyKey>(
  value: unknown,
  name: Name,
): value is Record<Name, (...args: unknown[]) => unknown> {
  const isObject = (typeof value === 'object' && value !== null) || typeof value === 'function';
  return isObject && typeof (value as Record<Name, unknown>)[name] === 'function';
}

/**
 * The path that a string or a URL names.
 *
 * @throws {TypeError} on the web, and for a URL of another scheme than `file:`.
 */
export function asPath(value: unknown): string | undefined {
  const url = value as Partial<FileURL> | null | undefined;
  const isUrl = typeof url?.href === 'string' && typeof url.protocol === 'string';
  if (!isUrl && typeof value !== 'string') return undefined;
  const { paths } = fileSystem();
  return isUrl ? paths.fromUrl(url.href as string) : (value as string);
}

/** @throws {TypeError} for a descriptor on the web. */
export function asDescriptor(value: unknown): number | undefined {
  if (typeof value !== 'number') return undefined;
  fileSystem();
  return value;
}

export function isFileHandle(value: unknown): value is Exclude<OpenFile, number> {
  const hasDescriptor = typeof (value as { fd?: unknown } | null | undefined)?.fd === 'number';
  return hasDescriptor && hasMethod(value, 'stat') && hasMethod(value, 'datasync');
}

/** The path, descriptor or `FileHandle` that `value` is. */
export function asFile(value: unknown): string | OpenFile | undefined {
  return isFileHandle(value) ? value : (asDescriptor(value) ?? asPath(value));
}

/** Says whether `result` is a promise, and sees to it that its rejection cannot end the process. */
export function dropPromise(result: unknown): boolean {
  if (!hasMethod(result, 'then')) return false;
  Promise.resolve(result).catch(() => {});
  return true;
}

/** The error for a `value` that is none of the kinds `expected`. */
export function wrongKind(what: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${what} must be ${expected}, not ${describe(value)}`);
}
