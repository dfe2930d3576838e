// The state of one walk over a value.
//
// The walk recurses, and each step returns whether to go on. When the window is full, the nesting
// deep, an item awaited or a value wrong, it unwinds, and each open container notes its place.
import { type EncodeFault, JSONEncodeError, builtInEncodeError } from '../../errors.js';
import { MAX_COLLECTION_SIZE } from '../../limits.js';
import type { EncodeSettings } from '../../options/encode.js';
import { Entry } from '../../tape.js';
import type { Context, Destination, Key } from '../rules/forms.js';
import { hasPlainLiterals } from '../rules/rulebook.js';
import {
  type Frame,
  findHookCircle,
  frameInside,
  isOpenAround,
  outwardsFrom,
  pathTo,
} from './frames.js';
import type { Plan, Site } from './plan.js';
import { Sources } from './sources.js';
import { TAPE_FULL, TAPE_START, TEXT_IN_A_WINDOW, doubles, words } from './tape.js';

/** The payloads of `Entry.Open` and `Entry.Close`. */
export const enum Bracket {
  Square,
  Curly,
}

/** The walk unwinds at each multiple of this depth, so that the stack stays shallow. */
const DEEPEST_RECURSION = 64;
/** What indents and separators may add to a window, in characters. */
const SPACING_IN_A_WINDOW = 1 << 21;
/** Hooks that still go round in a circle at this depth, or at `max_depth`, are taken to be endless. */
const DEEPEST_HOOK_CIRCLE = 1 << 17;

const CYCLE: EncodeFault = {
  code: 'ERR_UJSON_CYCLE',
  msg: 'Circular reference: the value contains itself',
};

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
  readonly sources = new Sources();
  private top: Frame | undefined;
  /** The frame that is to note its place next, unless that is `top`. */
  private unwinding: Frame | undefined;
  /** From this depth, a container needs more than a look along the frames. */
  private carefulDepth = DEEPEST_RECURSION;
  private nextCircleCheck = DEEPEST_HOOK_CIRCLE;
  /** The open containers, once the nesting has been too deep to look along the frames. */
  private openContainers: Set<unknown> | undefined;
  private fault: EncodeFault | undefined;
  /** The frame that an error's path ends before, if it is to be cut short. */
  private circle: Frame | undefined;

  constructor(
    readonly settings: EncodeSettings,
    readonly destination: Destination,
    public plan: Plan,
    readonly spell: Context['spell'],
  ) {
    this.hasPlainPrimitives = plan.hasPlainPrimitives;
    this.hasPlainLiterals = hasPlainLiterals(settings);
    this.carefulDepth = Math.min(settings.maxDepth, DEEPEST_RECURSION);
  }

  get holder(): object | undefined {
    return this.top?.container;
  }

  get isDone(): boolean {
    return this.top === undefined;
  }

  startWindow(plan: Plan): void {
    this.plan = plan;
    this.at = TAPE_START;
    this.room = TAPE_FULL;
    this.text = '';
    // Wide indents and separators make a short window, so that its output stays small.
    const { indent, itemSeparator, keySeparator } = this.settings;
    const line = indent === undefined ? 0 : indent.length * (this.depth + DEEPEST_RECURSION);
    const spacing = line + itemSeparator.length + keySeparator.length;
    if (spacing * TAPE_FULL > SPACING_IN_A_WINDOW)
      this.room = TAPE_START + Math.ceil(SPACING_IN_A_WINDOW / spacing);
  }

  /** Goes on from where it paused, until the window is full, an item awaited or the value done. */
  fillWindow(): void {
    for (;;) {
      if (this.fault !== undefined) throw this.error(this.fault);
      this.unwinding = undefined;
      const resume = this.top?.resume;
      if (resume === undefined || this.at >= this.room || this.sources.awaited !== undefined)
        return;
      resume();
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
    if (this.depth >= this.carefulDepth) return this.mayOpenDeep(container);
    return !isOpenAround(this.top, container) || this.fail(CYCLE);
  }

  /** Opens an object, unless that would fail or need a pause. */
  tryOpen(object: object, keyId: number): boolean {
    const isEasy = this.depth + 1 < this.carefulDepth && this.at + 2 < this.room;
    if (!isEasy || isOpenAround(this.top, object)) return false;
    return this.open(object, object, keyId, Bracket.Curly);
  }

  /** After `false` the container is open all the same, and must `pause`. */
  open(container: object, source: unknown, keyId: number, bracket: Bracket): boolean {
    this.top = frameInside(this.top, container, source);
    this.openContainers?.add(container);
    this.put(Entry.Open, keyId, bracket);
    return (++this.depth & (DEEPEST_RECURSION - 1)) !== 0 && this.at < this.room;
  }

  close(bracket: Bracket): boolean {
    const frame = this.top as Frame;
    this.openContainers?.delete(frame.container);
    this.top = frame.outer;
    this.depth--;
    this.put(Entry.Close, 0, bracket);
    return this.at < this.room;
  }

  /** Gives a frame to something that is no container, so that it can `pause`. */
  pushFrame(): void {
    this.top = frameInside(this.top, undefined, undefined);
  }

  popFrame(): void {
    this.top = this.top?.outer;
  }

  /** Each frame calls this as the walk unwinds, innermost first. */
  pause(key: Key | undefined, resume: () => boolean): false {
    const frame = (this.unwinding ?? this.top) as Frame;
    frame.key = key;
    frame.resume = resume;
    this.unwinding = frame.outer;
    return false;
  }

  /** A site from before a pause, or a stand-in if the plan has been replaced since. */
  current(site: Site): Site {
    return site.plan === this.plan ? site : this.plan.root;
  }

  fail(fault: EncodeFault): false {
    this.fault = fault;
    return false;
  }

  /** Ends the walk. */
  error(fault: EncodeFault): Error {
    const path = pathTo(this.circle === undefined ? this.top : this.circle.outer);
    // The error's stack trace holds this walk, which must not hold the value.
    this.top = this.unwinding = this.circle = this.openContainers = undefined;
    this.text = '';
    return this.settings.isDropIn
      ? builtInEncodeError(fault, path)
      : new JSONEncodeError(fault, path);
  }

  private mayOpenDeep(container: object): boolean {
    const { depth } = this;
    const { maxDepth, isDropIn } = this.settings;
    if (this.openContainers === undefined) {
      const containers = Array.from(outwardsFrom(this.top), (frame) => frame.container);
      this.openContainers = new Set(containers.filter((open) => open !== undefined));
      this.carefulDepth = 0;
    }
    if (this.openContainers.has(container)) return this.fail(CYCLE);
    if (depth >= maxDepth || (depth === this.nextCircleCheck && !isDropIn)) {
      this.nextCircleCheck *= 2;
      this.circle = findHookCircle(this.top);
      // To the built-in, such a circle is too much recursion.
      if (this.circle !== undefined && !isDropIn) {
        const msg = `Circular reference: a hook gives a value that contains its own source, ${depth} levels down and still going`;
        return this.fail({ code: 'ERR_UJSON_CYCLE', msg });
      }
    }
    if (depth < maxDepth && depth < MAX_COLLECTION_SIZE) return true;
    const limit =
      depth < maxDepth ? `can be checked for cycles (${depth})` : `max_depth (${maxDepth})`;
    return this.fail({ code: 'ERR_UJSON_DEPTH', msg: `Nested deeper than ${limit}` });
  }
}
