// The option `parse_at`: paths, and a function for each.
import { type Callback, describe, illTyped } from './check.js';

/** The tape has 16 bits for a path's number. */
const MOST_PATHS = 60_000;

export interface ParseAt {
  readonly paths: readonly string[];
  readonly converters: readonly Callback[];
}

export function parseAtOption(value: unknown): ParseAt | undefined {
  // A Map has no properties, and would pass for an empty set of paths.
  if (typeof value !== 'object' || value === null || Symbol.iterator in value) {
    throw illTyped('parse_at', "a plain object such as { '$.id': BigInt }", value);
  }
  const paths = Object.keys(value);
  if (paths.length === 0) return undefined;
  if (paths.length > MOST_PATHS) {
    throw new RangeError(`The option parse_at takes at most ${MOST_PATHS} paths`);
  }
  const converters = paths.map((path) => {
    const converter = (value as Record<string, unknown>)[path];
    if (typeof converter === 'function') return converter as Callback;
    throw new TypeError(
      `The option parse_at must have a function for ${path}, not ${describe(converter)}`,
    );
  });
  return { paths, converters };
}
