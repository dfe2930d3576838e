// Follows the steps of each window, which build the containers that no one record can hold.
import { Slot } from '../tape.js';
import { buildArray, buildValue, holdsPrototypeKey } from './builder.js';
import { applyObjectHook } from './policies/hooks.js';
import { OpenObject } from './policies/open-object.js';
import { ArrayDraft } from './values/array-draft.js';
import { valueArray } from './values/arrays.js';
import { words } from './window/slots.js';
import type { Window } from './window/window.js';

/** Stands for a top-level value that was an object with the key `prototype` before any hook saw it. */
export class PrototypeHolder {
  constructor(readonly value: unknown) {}
}

/** An open container. Its draft is not made until it has a member, which keeps deep nesting cheap. */
class Level {
  items: ArrayDraft | undefined;
  private object: OpenObject | undefined;
  /** The key whose value is yet to come. */
  private key: unknown;

  constructor(
    readonly parent: Level | undefined,
    private readonly isObject: boolean,
    private readonly marksPrototypes = false,
  ) {}

  addItems(items: unknown[]): void {
    (this.items ??= new ArrayDraft()).add(items);
  }

  /** If a hook throws, the items that came before are kept. */
  addItemsOneByOne(window: Window, record: number, length: number): void {
    const items = valueArray(length);
    let made = 0;
    try {
      for (; made < length; made++) {
        const value = buildValue(window, record + made);
        const isMarked = this.marksPrototypes && holdsPrototypeKey(window, record + made);
        items[made] = isMarked ? new PrototypeHolder(value) : value;
      }
    } finally {
      items.length = made;
      this.addItems(items);
    }
  }

  /** A part of an object may begin with a value, and end with a key. */
  addMembers(window: Window, record: number, size: number): void {
    let start = record;
    if (this.key !== undefined && size > 0) {
      this.addValue(window, buildValue(window, record), () => holdsPrototypeKey(window, record));
      start++;
    }
    const end = record + size;
    const whole = (end - start) & ~1;
    if (whole > 0) {
      const members = buildArray(window, start, whole);
      (this.object ??= new OpenObject(window.settings)).add(members, (index) =>
        holdsPrototypeKey(window, start + index),
      );
    }
    if (start + whole < end) this.key = buildValue(window, end - 1);
  }

  /** Completes this container, as the next value of `parent`. */
  close(window: Window, parent: Level): void {
    const value = this.isObject
      ? applyObjectHook(window, (this.object ?? new OpenObject(window.settings)).finish())
      : (this.items?.finish() ?? []);
    parent.addValue(window, value, () => this.object?.hasPrototypeKey === true);
  }

  private addValue(window: Window, value: unknown, holdsPrototype: () => boolean): void {
    if (!this.isObject) {
      return this.addItems([
        this.marksPrototypes && holdsPrototype() ? new PrototypeHolder(value) : value,
      ]);
    }
    (this.object ??= new OpenObject(window.settings)).add([this.key, value], holdsPrototype);
    this.key = undefined;
  }
}

/** Makes top-level values from the steps of one window after another. */
export interface StepFollower {
  follow(window: Window, firstStep: number, end: number): void;
  takeValues(keepsLast?: boolean): unknown[];
}

export class Assembler implements StepFollower {
  private readonly top: Level;
  private innermost: Level;

  /** With `marksPrototypes`, top-level values come in a `PrototypeHolder` where one applies. */
  constructor(marksPrototypes = false) {
    this.innermost = this.top = new Level(undefined, false, marksPrototypes);
  }

  follow(window: Window, firstStep: number, end: number): void {
    for (let step = firstStep; step < end; step++) {
      const level = this.innermost;
      const tag = words[2 * step + 1] >> 16;
      const size = words[2 * step + 1] & 0xffff;
      const payload = words[2 * step];
      if (tag === Slot.Open) {
        this.innermost = new Level(level, payload === 1);
      } else if (tag === Slot.Close) {
        for (let closed = 0; closed <= payload; closed++) this.close(window);
      } else if (tag === Slot.Listed) {
        level.addMembers(window, payload, size);
      } else if (tag === Slot.Array && level === this.top) {
        level.addItemsOneByOne(window, payload, size);
      } else {
        level.addItems(buildValue(window, step) as unknown[]);
      }
    }
  }

  private close(window: Window): void {
    const level = this.innermost;
    this.innermost = level.parent ?? this.top;
    level.close(window, this.innermost);
  }

  /** The top-level values that are complete, and have not been taken. */
  takeValues(keepsLast = false): unknown[] {
    const { items } = this.top;
    this.top.items = undefined;
    const values = items?.finish() ?? [];
    if (keepsLast) this.top.addItems([values.pop()]);
    return values;
  }
}
