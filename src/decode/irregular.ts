// Our builder gains on objects whose keys recur. On a document whose keys do not, `JSON.parse` is
// quicker, so it gets such a document once the scanner has proved that the result is the same.
import * as host from '../host/index.js';
import type { DecodeSettings } from '../options/decode.js';
import { ScanLimit, ScanOption, Slot } from '../tape.js';
import { CHECK, WHOLE } from './selection.js';
import { DecodeSession, readInWindows } from './session.js';
import { builtInParse, mayHaveEscapedKey } from './values/built-in-parse.js';
import type { Shape } from './values/shape.js';
import { words } from './window/slots.js';
import { type Window, callHook } from './window/window.js';

/** In a shorter input, the window that was scanned for nothing costs more than is saved. */
const SHORTEST = 1 << 18;
/** A longer one could reach a ceiling of V8, at which `JSON.parse` would end the process. */
const LONGEST = 1 << 25;
/** A shorter input has too few shapes to use up the compiled builders, so each may yet get one. */
const SHORTEST_WITH_RARE_SHAPES = 1 << 20;
/** Past this share of the input, starting again costs more than it saves. */
const LATEST = 1 / 8;
/** The share of a window's values that must be members of slow objects. */
const IRREGULAR = 0.45;
/** Any integer of this many digits is a safe one. */
const SAFE_DIGITS = 15;

/** These options change nothing about standard JSON whose integers are safe. */
const HARMLESS =
  ScanOption.AllowNan |
  ScanOption.Lenient |
  ScanOption.BigIntsAsNumbers |
  ScanOption.BigIntsAsStrings |
  ScanOption.PlainUtf8 |
  ScanOption.Comments |
  ScanOption.TrailingCommas |
  ScanOption.Partial |
  ScanOption.TrailingStrings;

type Input = Uint8Array | string;

export function mayGoToBuiltIn(input: Input, { options, hooks }: DecodeSettings): boolean {
  if (input.length < SHORTEST || input.length > LONGEST || builtInParse === undefined) return false;
  // Another thread could change shared bytes after they have been checked.
  const isShared = typeof input !== 'string' && input.buffer[Symbol.toStringTag] !== 'ArrayBuffer';
  return !isShared && hooks === undefined && (options & ~HARMLESS) === 0;
}

/** Reads a document for which `mayGoToBuiltIn` holds, and looks at its 1st, 2nd, 4th... window. */
export function readByQuickerWay(input: Input, settings: DecodeSettings): unknown {
  const session = new DecodeSession(settings, WHOLE);
  let at = 0;
  let nextLook = 0;
  let text: string | undefined;
  session.wantsWindow = (window) => {
    if (at < nextLook || at > LATEST * input.length) return true;
    nextLook = 2 * at + ScanLimit.Window;
    if (!isIrregular(window, input.length >= SHORTEST_WITH_RARE_SHAPES)) return true;
    nextLook = Infinity;
    // The check needs the tape, which this window must get back if the check fails.
    text = callHook(window, () => textIfPlain(input, settings), undefined) as string | undefined;
    return text === undefined;
  };
  try {
    while (at < input.length && text === undefined) at = session.feed(input, at, true);
    if (text === undefined) return session.finish();
  } finally {
    session.close();
  }
  return builtInParse?.(text);
}

/** Only a guess: a few slots hold raw numbers, which can look like anything. */
function isIrregular(window: Window, countsRareShapes: boolean): boolean {
  const seen = new Set<Shape>();
  let listed = 0;
  let shaped = 0;
  for (let slot = ScanLimit.FirstRecord; slot < window.end; slot++) {
    const head = words[2 * slot + 1];
    if (head >> 16 === Slot.Listed) listed += (head & 0xffff) >> 1;
    if (head >> 16 !== Slot.Shaped) continue;
    const shape: Shape | undefined = window.shapes.byId[head & 0xffff];
    if (shape === undefined || shape.compiled !== undefined) continue;
    if (shape.indexCount > 0 || (countsRareShapes && !seen.has(shape))) shaped += shape.size;
    seen.add(shape);
  }
  // A listed object has a slot for each key too.
  return listed + shaped > IRREGULAR * (window.end - ScanLimit.FirstRecord - listed);
}

/** The input as text, if it is standard JSON within the limits, and holds no BigInt. */
function textIfPlain(input: Input, settings: DecodeSettings): string | undefined {
  const maxIntDigits = Math.min(settings.maxIntDigits, SAFE_DIGITS);
  const plain = { ...settings, options: ScanOption.PlainUtf8, maxIntDigits, maxBytes: Infinity };
  try {
    readInWindows(input, plain, CHECK);
  } catch {
    // The reading that is under way goes on, and meets any real fault itself.
    return undefined;
  }
  const text = typeof input === 'string' ? input : host.bytes.toText(input, 0, input.length);
  return mayHaveEscapedKey(text) ? undefined : text;
}
