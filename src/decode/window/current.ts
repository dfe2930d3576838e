// What goes with the window that is on the tape, and how both outlast a hook that calls the library.
import type { Callback } from '../../options/check.js';
import { DEFAULT_DECODE_SETTINGS, type DecodeSettings } from '../../options/decode.js';
import { ScanField, ScanLimit } from '../../tape.js';
import { type Shapes, newShapes } from '../values/shape.js';
import { doubles, words } from './slots.js';

const NO_STRINGS: readonly string[] = [];

interface Window {
  pool: string;
  strings: readonly string[];
  shapes: Shapes;
  settings: DecodeSettings;
  /** Whether objects go by way of a hook, or may lose members. */
  hasObjectPolicy: boolean;
  /** Made when a hook first calls the library, which needs the tape for itself. */
  backup: { readonly window: Window; readonly words: Int32Array } | undefined;
}

export const current: Window = {
  pool: '',
  strings: NO_STRINGS,
  shapes: newShapes(),
  settings: DEFAULT_DECODE_SETTINGS,
  hasObjectPolicy: false,
  backup: undefined,
};

/** A call to a hook that has yet to return. */
let isInHook = false;
/** Of the window whose hook that is, once it has given up the tape. */
let suspended: Window['backup'];
/** How many slots have been scanned since that hook was called. */
let overwritten = 0;
let overwrittenBefore = 0;

/** Comes before a scan. */
export function claimTape(): void {
  if (!isInHook) return;
  const end = 2 * doubles[ScanField.End];
  suspended ??= current.backup ?? { window: { ...current }, words: words.slice(0, end) };
  // If the scan throws, there is no telling how far it came.
  overwrittenBefore = overwritten;
  overwritten = ScanLimit.Slots;
}

export function receiveStrings(...strings: string[]): void {
  current.strings = strings;
}

/** Follows a scan. */
export function openWindow(pool: string, settings: DecodeSettings): void {
  const { hooks } = settings;
  current.pool = pool;
  current.settings = settings;
  current.hasObjectPolicy =
    settings.removesProtoKeys ||
    (hooks !== undefined && (hooks.object ?? hooks.pairs) !== undefined);
  current.backup = undefined;
  if (isInHook) overwritten = Math.max(overwrittenBefore, doubles[ScanField.End]);
}

/** Lets go of the window's strings, since one of them may be huge, and of the caller's hooks. */
export function closeWindow(): void {
  current.strings = NO_STRINGS;
  current.settings = DEFAULT_DECODE_SETTINGS;
  current.backup = undefined;
}

/** The one way that user code is called while a window is being built. It may use the library. */
export function callHook(hook: Callback, argument: unknown): unknown {
  const wasInHook = isInHook;
  const outerSuspended = suspended;
  const outerOverwritten = overwritten;
  isInHook = true;
  suspended = undefined;
  overwritten = 0;
  try {
    return hook(argument);
  } finally {
    const backup = suspended as Window['backup'];
    const slots = overwritten;
    isInHook = wasInHook;
    suspended = outerSuspended;
    overwritten = outerOverwritten > slots ? outerOverwritten : slots;
    if (backup !== undefined) resume(backup, slots);
  }
}

/** Only what was overwritten is put back: a hook may read a small text for each of many objects. */
function resume(backup: NonNullable<Window['backup']>, slots: number): void {
  words.set(backup.words.subarray(0, 2 * slots));
  Object.assign(current, backup.window, { backup });
}
