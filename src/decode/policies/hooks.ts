// What parse_at, parse_float, parse_int, object_hook and object_pairs_hook make of a value.
import type { Callback } from '../../options/check.js';
import type { DecodeSettings, Hooks } from '../../options/decode.js';
import { Numeral } from '../../tape.js';
import { makeBigInt } from '../values/ceilings.js';
import { type Window, callHook } from '../window/window.js';

/** The value of a number that the scanner has left as text, or of a string for `parse_at`. */
export function valueFromText(window: Window, text: string, kind: Numeral): unknown {
  if (kind === Numeral.BigInt) return makeBigInt(text);
  const { parseFloat, parseInt, converters } = window.settings.hooks as Hooks;
  const ofNumber = kind === Numeral.FloatHook ? parseFloat : parseInt;
  const hook = kind >= Numeral.ParseAt ? converters?.[kind - Numeral.ParseAt] : ofNumber;
  return callHook(window, hook as Callback, text);
}

/** Whether objects are to be made as lists of pairs. */
export function wantsPairs(settings: DecodeSettings): boolean {
  return settings.hooks?.pairs !== undefined;
}

/** What takes the place of a finished object, or of its pairs. */
export function applyObjectHook(window: Window, members: object): unknown {
  const { hooks } = window.settings;
  const hook = hooks?.pairs ?? hooks?.object;
  return hook === undefined ? members : callHook(window, hook, members);
}
