// The state of one walk over a value.
//
// The walk recurses. When the tape is full, the nesting deep or a value wrong, it unwinds, and each
// open container leaves a frame. The frames are where it goes on, and they spell an error's path.
import { type BareList, bareList } from '../bare.js';
import {
  type EncodeFault,
  type ErrorCode,
  JSONEncodeError,
  builtInEncodeError,
} from '../errors.js';
import { MAX_COLLECTION_SIZE } from '../limits.js';
import type { EncodeSettings } from '../options/encode.js';
import type { Entry } from '../tape.js';
import type { Plan } from './plan.js';
import { Cursor, put } from './tape.js';

/** A member's name, or an item's index. */
export type Key = string | number;

export interface Frame {
  parent: Frame | undefined;
  /** The member being written, if this is a container. */
  readonly key: Key | undefined;
  /** Writes the rest. Returns the cursor, or `Cursor.Paused`. */
  resume(walk: Walk, at: number): number;
}

/** Deeper containers are entered from frames, so that the stack stays shallow. */
const DEEPEST_RECURSION = 64;
/** Room for more ancestors is made when needed, since it would cost a tiny value dearly. */
const FEW_ANCESTORS = 8;
const FURTHER_ANCESTORS = Array.from({ length: DEEPEST_RECURSION - FEW_ANCESTORS }, () => null);
/** Characters in a window. A longer string goes in pieces. */
export const TEXT_IN_A_WINDOW = 1 << 15;
/** What indents and separators may add to a window, in characters. */
const SPACING_IN_A_WINDOW = 1 << 21;
/** Hooks that go round in a circle are looked for at this depth, or at `max_depth`. */
const SUSPICIOUS_DEPTH = 1024;

export class Walk {
  /** The strings of this window, joined. */
  text = '';
  textRoom = TEXT_IN_A_WINDOW;
  /** The cursor at which to pause. */
  room: number = Cursor.Full;
  /** Containers at a lesser depth may be entered by recursion. */
  deepest: number;
  /** The open containers, by depth. */
  ancestors: unknown[] = fewAncestors();
  private deepAncestors: Set<unknown> | undefined;
  /** By depth: an object, and what its hook made of it. */
  private origins: BareList<[source: object, result: object]> | undefined;
  private fault: EncodeFault | undefined;
  private pausedAt = 0;
  /** The innermost frame, and the two ends of the chain that is being unwound. */
  private top: Frame | undefined;
  private unwoundFirst: Frame | undefined;
  private unwoundLast: Frame | undefined;
  private deepestSeen = 0;

  constructor(
    readonly settings: EncodeSettings,
    public plan: Plan,
    root: Frame,
  ) {
    this.deepest = settings.maxDepth < FEW_ANCESTORS ? settings.maxDepth : FEW_ANCESTORS;
    this.top = root;
  }

  get isDone(): boolean {
    return this.top === undefined;
  }

  /** Walks until the tape is full or the value done, and returns the cursor. */
  fillWindow(): number {
    this.text = '';
    this.textRoom = TEXT_IN_A_WINDOW;
    this.room = this.roomForSpacing();
    let at: number = Cursor.Start;
    while (this.top !== undefined && at < this.room) {
      const frame: Frame = this.top;
      const { parent } = frame;
      this.top = parent;
      at = frame.resume(this, at);
      if (at !== Cursor.Paused) continue;
      if (this.unwoundLast) {
        this.unwoundLast.parent = parent;
        this.top = this.unwoundFirst;
        this.unwoundFirst = this.unwoundLast = undefined;
      }
      if (this.fault) throw this.error(this.fault);
      at = this.pausedAt;
    }
    return at;
  }

  /** Leaves `frame` to go on from. `at` is the cursor, or `Paused` if a member has paused. */
  pause(frame: Frame, at: number): Cursor.Paused {
    if (at !== Cursor.Paused) this.pausedAt = at;
    if (this.unwoundLast) this.unwoundLast.parent = frame;
    else this.unwoundFirst = frame;
    this.unwoundLast = frame;
    return Cursor.Paused;
  }

  fail(code: ErrorCode, msg: string): Cursor.Paused {
    this.fault = { code, msg };
    return Cursor.Paused;
  }

  failInCycle(): Cursor.Paused {
    return this.fail('ERR_UJSON_CYCLE', 'Circular reference: the value contains itself');
  }

  /** Ends the walk. */
  error(fault: EncodeFault): Error {
    let path = '';
    for (let frame = this.top; frame; frame = frame.parent) {
      const { key } = frame;
      if (key !== undefined)
        path = `/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}${path}`;
    }
    // The error's stack trace holds this walk, which must not hold the value.
    this.top = this.deepAncestors = this.origins = undefined;
    this.ancestors.fill(null);
    this.text = '';
    return this.settings.isDropIn
      ? builtInEncodeError(fault, path)
      : new JSONEncodeError(fault, path);
  }

  putText(at: number, entry: Entry, keyId: number, text: string): number {
    this.text += text;
    if ((this.textRoom -= text.length) < 0) this.room = 0;
    return put(at, entry, keyId, text.length);
  }

  /** Notes a container as open, unless it is in a cycle or too deep; then the walk has failed. */
  enter(container: object, depth: number): boolean {
    const { maxDepth } = this.settings;
    if (depth === FEW_ANCESTORS && this.ancestors.length === FEW_ANCESTORS) {
      this.ancestors = this.ancestors.concat(FURTHER_ANCESTORS);
      this.deepest = Math.min(maxDepth, DEEPEST_RECURSION);
    }
    const isShallow = depth < DEEPEST_RECURSION;
    if (
      isAmong(this.ancestors, isShallow ? depth : DEEPEST_RECURSION, container) ||
      (!isShallow && this.deepAncestors?.has(container)) ||
      ((depth === SUSPICIOUS_DEPTH || depth === maxDepth) && this.hooksCircle(depth))
    ) {
      this.failInCycle();
    } else if (depth >= maxDepth) {
      this.fail('ERR_UJSON_DEPTH', `Nested deeper than max_depth (${maxDepth})`);
    } else if (isShallow) {
      this.ancestors[depth] = container;
    } else if (depth < MAX_COLLECTION_SIZE) {
      (this.deepAncestors ??= new Set()).add(container);
      this.deepestSeen = Math.max(this.deepestSeen, depth);
    } else {
      this.fail('ERR_UJSON_DEPTH', `Nested deeper than can be checked for cycles (${depth})`);
    }
    return this.fault === undefined;
  }

  leave(container: object, depth: number): void {
    if (depth >= DEEPEST_RECURSION) this.deepAncestors?.delete(container);
  }

  /** A hook that makes a new container each time hides a cycle from `enter`. */
  noteOrigin(source: object, result: object, depth: number): void {
    if (depth >= DEEPEST_RECURSION) return;
    (this.origins ??= bareList())[depth] = [source, result];
  }

  private hooksCircle(depth: number): boolean {
    const sources = Array.from(this.origins ?? [])
      .filter((origin, i) => i < depth && origin?.[1] === this.ancestors[i] && origin)
      .map(([source]) => source);
    // Once or twice may be a hook's own business; all the way down is a circle.
    return sources.length > 2 * new Set(sources).size;
  }

  /** Wide indents and separators make a short window, so that its output stays small. */
  private roomForSpacing(): number {
    const { indent, itemSeparator, keySeparator } = this.settings;
    const line = indent === undefined ? 0 : indent.length * (this.deepestSeen + DEEPEST_RECURSION);
    const spacing = line + itemSeparator.length + keySeparator.length;
    if (spacing < SPACING_IN_A_WINDOW / Cursor.Full) return Cursor.Full;
    return Cursor.Start + Math.ceil(SPACING_IN_A_WINDOW / spacing);
  }
}

export function isAmong(ancestors: unknown[], count: number, container: object): boolean {
  for (let i = 0; i < count; i++) if (ancestors[i] === container) return true;
  return false;
}

/** A literal of constants would be shared, and copied at the first assignment. */
function fewAncestors(none: unknown = null): unknown[] {
  return [none, none, none, none, none, none, none, none];
}
