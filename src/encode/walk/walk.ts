// The state of one walk over a value.
//
// The walk recurses, and each step returns whether to go on. When the window is full, the nesting
// deep, an item awaited or a value wrong, it unwinds, and each open container leaves a frame.
import { type EncodeFault, JSONEncodeError, builtInEncodeError } from '../../errors.js';
import type { EncodeSettings } from '../../options/encode.js';
import { Entry } from '../../tape.js';
import type { Context, Destination, Key, Keys } from '../rules/forms.js';
import { hasPlainLiterals } from '../rules/rulebook.js';
import { CYCLE, type Fault, Nesting, SHALLOW, isAmong } from './nesting.js';
import type { Plan, Site } from './plan.js';
import type { Sources } from './sources.js';
import { TAPE_FULL, TAPE_START, TEXT_IN_A_WINDOW, doubles, words } from './slots.js';

/** The payloads of `Entry.Open` and `Entry.Close`. */
export const enum Bracket {
  Square,
  Curly,
}

/** Where a paused walk goes on. The frames also spell an error's path. */
export interface Frame {
  outer: Frame | undefined;
  /** The member that was being written, if this is a container's. */
  readonly key: Key | undefined;
  resume(): boolean;
}

/** The direct writer, as the walker sees it. */
export interface Direct {
  /** Not where it has had so little to write between hooks that the walker is quicker alone. */
  readonly isOffering: boolean;
  isOfferingItems(count: number): boolean;
  /** Lets it have another try. */
  forgiveDebt(): void;
  /** Writes a range of the innermost open array, or object with these keys, and closes it. */
  writeMembers(
    container: object,
    keys: Keys | undefined,
    start: number,
    end: number,
    mayGoOn: boolean,
  ): boolean;
}

/** A turn of the direct writer takes about as long as so many positions of the tape. */
const COST_OF_A_TURN = 8;

/** What indents and separators may add to a window, in characters. */
const SPACING_IN_A_WINDOW = 1 << 21;

export class Walk implements Context {
  /** The next position on the tape. */
  at = TAPE_START;
  /** The position at which to pause. */
  room = TAPE_FULL;
  /** The strings of this window, joined. */
  text = '';
  depth = 0;
  readonly hasPlainPrimitives: boolean;
  readonly hasPlainLiterals: boolean;
  /** The iterables that are open, once there has been one. */
  sources: Sources | undefined;
  direct: Direct | undefined;
  /** The open containers, by depth. Room for more is made when needed, which spares tiny values. */
  ancestors = eightOf(null);
  /** From this depth, a container needs more than a look at the ancestors. */
  private carefulDepth = 0;
  private nesting: Nesting | undefined;
  /** The innermost frame, and the two ends of the chain that is being unwound. */
  private top: Frame | undefined;
  private unwoundFirst: Frame | undefined;
  private unwoundLast: Frame | undefined;
  private fault: Fault | undefined;

  constructor(
    readonly settings: EncodeSettings,
    readonly destination: Destination,
    public plan: Plan,
    readonly spell: Context['spell'],
  ) {
    this.hasPlainPrimitives = plan.hasPlainPrimitives;
    this.hasPlainLiterals = hasPlainLiterals(settings);
    this.carefulDepth = Math.min(settings.maxDepth, this.ancestors.length);
  }

  get holder(): unknown {
    return this.depth > 0 ? this.ancestors[this.depth - 1] : undefined;
  }

  get isDone(): boolean {
    return this.top === undefined;
  }

  startWindow(plan: Plan): void {
    this.plan = plan;
    this.direct?.forgiveDebt();
    this.at = TAPE_START;
    this.room = TAPE_FULL;
    this.text = '';
    // Wide indents and separators make a short window, so that its output stays small.
    const { indent, itemSeparator, keySeparator } = this.settings;
    const line = indent === undefined ? 0 : indent.length * (this.depth + SHALLOW);
    const spacing = line + itemSeparator.length + keySeparator.length;
    if (spacing * TAPE_FULL > SPACING_IN_A_WINDOW)
      this.room = TAPE_START + Math.ceil(SPACING_IN_A_WINDOW / spacing);
  }

  /** The direct writer has taken what was on the tape, which still counts towards this window. */
  reuseTape(isWindowFull: boolean): void {
    this.room = isWindowFull ? 0 : this.room - (this.at - TAPE_START) - COST_OF_A_TURN;
    this.at = TAPE_START;
    this.text = '';
  }

  /** Goes on from where it paused, until the window is full, an item awaited or the value done. */
  fillWindow(): void {
    for (;;) {
      if (this.unwoundLast !== undefined) {
        this.unwoundLast.outer = this.top;
        this.top = this.unwoundFirst;
        this.unwoundFirst = this.unwoundLast = undefined;
      }
      if (this.fault !== undefined) throw this.error(this.fault);
      const frame = this.top;
      if (frame === undefined || this.at >= this.room || this.sources?.awaited) return;
      this.top = frame.outer;
      frame.resume();
    }
  }

  put(entry: Entry, keyId: number, payload: number): true {
    const { at } = this;
    words[at] = payload;
    words[at + 1] = (entry << 16) | keyId;
    this.at = at + 2;
    return true;
  }

  /** `value` is finite: any NaN could pass for an entry. */
  putDouble(value: number): true {
    doubles[this.at >> 1] = value;
    this.at += 2;
    return true;
  }

  putText(entry: Entry, keyId: number, text: string): boolean {
    this.put(entry, keyId, text.length);
    if ((this.text += text).length < TEXT_IN_A_WINDOW) return true;
    this.room = 0;
    return false;
  }

  /** Fails if the container is in a cycle or too deep. */
  mayOpen(container: object): boolean {
    const { depth, ancestors } = this;
    if (depth >= this.carefulDepth) return this.mayOpenDeep(container);
    return !isAmong(ancestors, depth, container) || this.fail(CYCLE);
  }

  private mayOpenDeep(container: object): boolean {
    const { depth, ancestors, settings } = this;
    if (depth === ancestors.length) this.ancestors = ancestors.concat(ancestors);
    this.carefulDepth = Math.min(settings.maxDepth, this.ancestors.length, SHALLOW);
    if (depth < this.carefulDepth) return this.mayOpen(container);
    const fault = (this.nesting ??= new Nesting(settings)).check(ancestors, depth, container);
    return fault === undefined || this.fail(fault);
  }

  /** After `false` the container is open all the same, and must `pause`. */
  open(container: object, source: unknown, keyId: number, bracket: Bracket): boolean {
    const { depth } = this;
    this.put(Entry.Open, keyId, bracket);
    this.enter(container, source);
    // Unwinding now and then keeps the stack shallow.
    return (depth < SHALLOW || depth % SHALLOW !== 0) && this.at < this.room;
  }

  /** Notes that a container is open. */
  enter(container: object, source: unknown): void {
    const depth = this.depth++;
    this.ancestors[depth] = container;
    if (source !== container || depth >= SHALLOW)
      (this.nesting ??= new Nesting(this.settings)).enter(depth, container, source);
  }

  /** Opens an object, unless that might fail or need a pause. */
  tryOpen(object: object, keyId: number): boolean {
    const { depth, ancestors } = this;
    const isEasy = depth < this.carefulDepth && this.at < this.room;
    if (!isEasy || isAmong(ancestors, depth, object)) return false;
    ancestors[depth] = object;
    this.depth = depth + 1;
    return this.put(Entry.Open, keyId, Bracket.Curly);
  }

  close(bracket: Bracket): boolean {
    this.leave();
    this.put(Entry.Close, 0, bracket);
    return this.at < this.room;
  }

  /** Notes that the innermost container is closed. */
  leave(): void {
    if (--this.depth >= SHALLOW) this.nesting?.deep.delete(this.ancestors[this.depth]);
  }

  /** Whatever is left open calls this as the walk unwinds, innermost first. */
  pause(key: Key | undefined, resume: () => boolean): false {
    const frame = { outer: undefined, key, resume };
    return this.suspend(frame, frame);
  }

  /** The same for a chain of frames. */
  suspend(innermost: Frame, outermost: Frame): false {
    if (this.unwoundLast === undefined) this.unwoundFirst = innermost;
    else this.unwoundLast.outer = innermost;
    this.unwoundLast = outermost;
    return false;
  }

  /** A site from before a pause, or a stand-in if the plan has been replaced since. */
  current(site: Site): Site {
    return site.plan === this.plan ? site : this.plan.root;
  }

  fail(fault: Fault): false {
    this.fault = fault;
    return false;
  }

  /** Ends the walk. */
  error(fault: Fault): Error {
    let path = '';
    for (let frame = this.top, level = 0; frame !== undefined; frame = frame.outer, level++) {
      if (frame.key === undefined || level < (fault.levels ?? 0)) continue;
      path = `/${`${frame.key}`.replaceAll('~', '~0').replaceAll('/', '~1')}${path}`;
    }
    // The error's stack trace holds this walk, which must not hold the value.
    this.top = this.nesting = undefined;
    this.ancestors = [];
    this.text = '';
    return encodeError(fault, path, this.settings.isDropIn);
  }
}

export function encodeError(fault: EncodeFault, path: string, isDropIn: boolean): Error {
  return isDropIn ? builtInEncodeError(fault, path) : new JSONEncodeError(fault, path);
}

/** A literal of constants would be shared, and copied at the first assignment. */
function eightOf(item: unknown): unknown[] {
  return [item, item, item, item, item, item, item, item];
}
