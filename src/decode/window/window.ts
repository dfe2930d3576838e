// One scanned window. It belongs to the call that scanned it, and is passed to all that builds it.
import type { Callback } from '../../options/check.js';
import type { DecodeSettings } from '../../options/decode.js';
import { ScanField, ScanLimit } from '../../tape.js';
import type { ShapeTable } from '../values/shape.js';
import { doubles, words } from './slots.js';

/**
 * The window whose hook is running, if any. All windows share one tape, since V8 reads a constant
 * typed array fastest. So a hook that calls the library must not lose its window's slots.
 */
export interface TapeUse {
  paused: Window | undefined;
}

export class Window {
  /** The slots that hold its steps. They end the window. */
  readonly firstStep = doubles[ScanField.FirstStep] | 0;
  readonly end = doubles[ScanField.End] | 0;
  readonly hasFaults = doubles[ScanField.Failed] !== 0;
  /** With `lines`: whether the last value's line has yet to end well. */
  readonly isLineOpen = doubles[ScanField.LineIsOpen] !== 0;
  /** The slot with the new characters of a string that the window's end has cut, or zero. */
  readonly openString = doubles[ScanField.OpenString] | 0;
  /** Whether objects go by way of a hook, or may lose members. */
  readonly hasObjectPolicy: boolean;
  /** Whether its document is so long that its values are sure to reach V8's old space. */
  isLasting = false;
  /** A copy of its slots, made when one of its hooks first calls the library. */
  savedSlots: Int32Array | undefined = undefined;
  /** How many slots the running hook has scanned over. */
  overwritten = 0;

  /** Describes what has just been scanned. `pool` is the short strings, joined. */
  constructor(
    readonly pool: string,
    readonly strings: readonly string[],
    readonly shapes: ShapeTable,
    readonly settings: DecodeSettings,
    readonly tapeUse: TapeUse,
  ) {
    const { hooks } = settings;
    this.hasObjectPolicy =
      settings.removesProtoKeys ||
      (hooks !== undefined && (hooks.object ?? hooks.pairs) !== undefined);
  }
}

/** Roughly how many bytes of data a window holds. */
export function sizeOf({ end, pool, strings }: Window): number {
  let size = 8 * (end - ScanLimit.FirstRecord) + pool.length;
  for (let i = 0; i < strings.length; i++) size += strings[i].length;
  return size;
}

/** Runs `scan` while a hook of `paused` is running, and notes what must be put back afterwards. */
export function scanOver(paused: Window, scan: () => Window): Window {
  paused.savedSlots ??= words.slice(0, 2 * paused.end);
  const { overwritten } = paused;
  // If the scan throws, there is no telling how far it came.
  paused.overwritten = ScanLimit.Slots;
  const window = scan();
  paused.overwritten = Math.max(overwritten, window.end);
  return window;
}

/** The one way that user code is called while a window is being built. It may use the library. */
export function callHook(window: Window, hook: Callback, argument: unknown): unknown {
  const { tapeUse } = window;
  const outer = tapeUse.paused;
  tapeUse.paused = window;
  try {
    return hook(argument);
  } finally {
    tapeUse.paused = outer;
    const { overwritten } = window;
    if (overwritten > 0) {
      if (outer !== undefined && outer.overwritten < overwritten) outer.overwritten = overwritten;
      // Only what was overwritten is put back: a hook may read a small text for each of many objects.
      words.set((window.savedSlots as Int32Array).subarray(0, 2 * overwritten));
      window.overwritten = 0;
    }
  }
}
