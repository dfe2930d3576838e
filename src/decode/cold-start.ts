// The first large document in a process, which the builder would meet unoptimised. If the scanner
// finds nothing in it that the engine's parser gets wrong, that builds it in half the time.
import { isUtf8 } from 'node:buffer';
import { types } from 'node:util';
import { asBuffer } from '../bytes.js';
import type { DecodeSettings } from '../options/decode.js';
import { ScanOption } from '../tape.js';
import { readInWindows } from './session.js';

/** A smaller document is quick either way, and in a larger one the builder soon warms up. */
const SMALLEST = 16 << 10;
const LARGEST = 2 << 20;
/** A Number holds every integer of so many digits. */
const EXACT_DIGITS = 15;

let isCold = true;

/** Returns `undefined` if the document is left to the builder, as one with a fault is. */
export function readIfCold(input: Uint8Array | string, settings: DecodeSettings): unknown {
  if (!isCold || input.length < SMALLEST) return undefined;
  isCold = false;
  const hasGuards = settings.options & ~(ScanOption.AllowNan | ScanOption.PlainUtf8);
  if (input.length > LARGEST || hasGuards || settings.removesProtoKeys) return undefined;
  const isText = typeof input === 'string';
  if (!isText && (types.isSharedArrayBuffer(input.buffer) || !isUtf8(input))) return undefined;
  try {
    const { parse } = JSON;
    if (!isEnginesOwn(parse)) return undefined;
    const maxIntDigits = Math.min(settings.maxIntDigits, EXACT_DIGITS);
    const standard = { ...settings, options: ScanOption.PlainUtf8, maxIntDigits };
    readInWindows(input, standard, { kind: 'check' });
    return parse(isText ? input : asBuffer(input).toString());
  } catch {
    return undefined;
  }
}

/** Programs do replace `JSON.parse`. A bound function or a proxy has no name in its text. */
function isEnginesOwn(parse: unknown): boolean {
  return Function.prototype.toString.call(parse) === 'function parse() { [native code] }';
}
