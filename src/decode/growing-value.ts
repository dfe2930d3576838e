// The value of `iterpartial`. Where the assembler keeps an open container aside until it is
// complete, this puts it in its parent at once, and adds to it in place.
import { defineMember, putMember } from '../bare.js';
import { MAX_ARRAY_LENGTH, MAX_NAMED_KEYS } from '../limits.js';
import { Slot } from '../tape.js';
import type { StepFollower } from './assembler.js';
import { buildValue, holdsPrototypeKey } from './builder.js';
import { tooManyItems, tooManyKeys } from './values/ceilings.js';
import { EmptyObject } from './values/empty-object.js';
import { type Key, keepIndexesSparse } from './values/templates.js';
import { words } from './window/slots.js';
import type { Window } from './window/window.js';

/** V8 grows a full array by half, and aborts if that passes its ceiling. */
const MOST_ITEMS = Math.floor(MAX_ARRAY_LENGTH / 1.5) - 16;

const NOTHING: unknown[] = [];

/** An open container. `isShown` is false while `proto_keys` keeps it out of the value. */
abstract class Level {
  abstract readonly value: object;

  constructor(
    readonly parent: Level | undefined,
    readonly isShown: boolean,
  ) {}

  /** Puts a value in the place of the member that is being read. */
  abstract put(value: unknown): void;
  /** Moves on to the next member. */
  abstract advance(): void;
}

class ArrayLevel extends Level {
  readonly value: unknown[] = [];
  private index = 0;

  put(item: unknown): void {
    const { value, index } = this;
    if (index === MOST_ITEMS) throw tooManyItems(MOST_ITEMS);
    if (index in Array.prototype) defineMember(value, index, item);
    else value[index] = item;
  }

  advance(): void {
    this.index++;
  }
}

class ObjectLevel extends Level {
  readonly value = new EmptyObject();
  /** The key whose value is being read. */
  key: Key | undefined = undefined;
  private size = 0;
  private hasIndexes = false;

  begin(key: Key): void {
    this.key = key;
    if (!Object.hasOwn(this.value, key) && ++this.size > MAX_NAMED_KEYS) {
      throw tooManyKeys(MAX_NAMED_KEYS);
    }
    if (typeof key !== 'number' || this.hasIndexes) return;
    this.hasIndexes = true;
    keepIndexesSparse(this.value);
  }

  put(member: unknown): void {
    putMember(this.value, this.key as Key, member);
  }

  advance(): void {
    this.key = undefined;
  }
}

export class GrowingValue implements StepFollower {
  private readonly top = new ArrayLevel(undefined, true);
  private innermost: Level = this.top;
  /** What has been shown of a string that has yet to end. */
  private openString: string | undefined = undefined;
  private hasGrown = false;

  constructor(private readonly removesProtoKeys: boolean) {}

  follow(window: Window, firstStep: number, end: number): void {
    for (let step = firstStep; step < end; step++) {
      const tag = words[2 * step + 1] >> 16;
      const size = words[2 * step + 1] & 0xffff;
      const payload = words[2 * step];
      if (tag === Slot.Open) this.open(payload === 1);
      else if (tag === Slot.Close) for (let closed = 0; closed <= payload; closed++) this.close();
      else for (let slot = payload; slot < payload + size; slot++) this.take(window, slot);
    }
    if (window.openString !== 0) this.extendString(buildValue(window, window.openString) as string);
  }

  /** The value so far, if it has grown since it was last taken. */
  takeValues(): unknown[] {
    if (!this.hasGrown) return NOTHING;
    this.hasGrown = false;
    return [this.top.value[0]];
  }

  /** Takes the next key or complete value. */
  private take(window: Window, slot: number): void {
    const level = this.innermost;
    const value = buildValue(window, slot);
    if (level instanceof ObjectLevel && level.key === undefined) return level.begin(value as Key);
    const { openString, hasGrown } = this;
    this.openString = undefined;
    this.complete(value, this.isAt('constructor') && holdsPrototypeKey(window, slot));
    // A closing quote adds nothing.
    if (openString !== undefined && openString.length === (value as string).length) {
      this.hasGrown = hasGrown;
    }
  }

  private extendString(piece: string): void {
    if (piece === '' && this.openString !== undefined) return;
    this.openString = (this.openString ?? '') + piece;
    this.show(this.openString);
  }

  private open(isObject: boolean): void {
    const parent = this.innermost;
    // Only at its end is it known whether a `constructor` holds a `prototype`.
    const mustWait = isObject && this.isAt('constructor');
    const isShown = parent.isShown && !mustWait && !this.isAt('__proto__');
    const level = isObject ? new ObjectLevel(parent, isShown) : new ArrayLevel(parent, isShown);
    if (!mustWait) this.show(level.value);
    this.innermost = level;
  }

  private close(): void {
    const level = this.innermost;
    this.innermost = level.parent ?? this.top;
    if (level instanceof ObjectLevel && this.isAt('constructor')) {
      this.complete(level.value, Object.hasOwn(level.value, 'prototype'));
    } else {
      this.innermost.advance();
    }
  }

  private complete(value: unknown, isBadConstructor: boolean): void {
    const level = this.innermost;
    if (!isBadConstructor) {
      this.show(value);
    } else if (Object.hasOwn(level.value, 'constructor')) {
      // The last of a repeated key decides.
      Reflect.deleteProperty(level.value, 'constructor');
      this.hasGrown ||= level.isShown;
    }
    level.advance();
  }

  private show(value: unknown): void {
    if (this.isAt('__proto__')) return;
    this.innermost.put(value);
    this.hasGrown ||= this.innermost.isShown;
  }

  /** Whether the member that is being read has this key, and `proto_keys` has to look at it. */
  private isAt(key: '__proto__' | 'constructor'): boolean {
    const level = this.innermost;
    return this.removesProtoKeys && level instanceof ObjectLevel && level.key === key;
  }
}
