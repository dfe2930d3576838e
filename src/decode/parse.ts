import { asBytes } from '../bytes.js';
import { DEFAULT_DECODE_SETTINGS, type DecodeSettings } from '../options/decode.js';
import { ScanOption } from '../tape.js';
import { type JSONInput, readDocument } from './loads.js';
import { type Reviver, revive } from './policies/revive.js';

const STANDARD: DecodeSettings = {
  ...DEFAULT_DECODE_SETTINGS,
  options: ScanOption.PlainUtf8,
  maxDepth: Infinity,
  isDropIn: true,
};
const WITH_SOURCES: DecodeSettings = {
  ...STANDARD,
  options: STANDARD.options | ScanOption.Sources,
};

/**
 * `JSON.parse`, except that an integer beyond 2^53 is a BigInt, and UTF-8 bytes are accepted too.
 *
 * @throws {SyntaxError} with the fields of a `JSONDecodeError`.
 */
export function parse<T = unknown>(text: JSONInput, reviver?: Reviver | null): T {
  const input = typeof text === 'string' ? text : (asBytes(text) ?? `${text}`);
  if (typeof reviver !== 'function') return readDocument(input, STANDARD) as T;
  return revive(readDocument(input, WITH_SOURCES), input, reviver) as T;
}
