// Follows the steps of each window, which build the containers that no one record can hold.
import { Slot } from '../tape.js';
import { buildArray, buildValue, holdsPrototypeKey } from './builder.js';
import { OpenObject } from './policies/open-object.js';
import { ArrayDraft } from './values/array-draft.js';
import { blankValues } from './values/arrays.js';
import { words } from './window/slots.js';

/** An open container. Its draft comes with its first member, as deep nesting has many of these. */
class Level {
  items: ArrayDraft | undefined;
  private object: OpenObject | undefined;
  /** The key whose value is yet to come. */
  private key: unknown;

  constructor(
    readonly parent: Level | undefined,
    private readonly isObject: boolean,
  ) {}

  addItems(items: unknown[]): void {
    (this.items ??= new ArrayDraft()).add(items);
  }

  /** If a hook throws, the items that came before are kept. */
  addItemsOneByOne(record: number, length: number): void {
    const items = blankValues(length);
    let made = 0;
    try {
      for (; made < length; made++) items[made] = buildValue(record + made);
    } finally {
      items.length = made;
      this.addItems(items);
    }
  }

  /** A part of an object may begin with a value, and end with a key. */
  addMembers(record: number, size: number): void {
    let start = record;
    if (this.key !== undefined && size > 0) {
      this.addValue(buildValue(record), () => holdsPrototypeKey(record));
      start++;
    }
    const end = record + size;
    const whole = (end - start) & ~1;
    if (whole > 0) {
      const members = buildArray(start, whole);
      (this.object ??= new OpenObject()).add(members, (index) => holdsPrototypeKey(start + index));
    }
    if (start + whole < end) this.key = buildValue(end - 1);
  }

  /** Completes this container, as the next value of `parent`. */
  close(parent: Level): void {
    const value = this.isObject
      ? (this.object ?? new OpenObject()).finish()
      : (this.items?.finish() ?? []);
    parent.addValue(value, () => this.object?.hasPrototypeKey === true);
  }

  private addValue(value: unknown, holdsPrototype: () => boolean): void {
    if (!this.isObject) return this.addItems([value]);
    (this.object ??= new OpenObject()).add([this.key, value], holdsPrototype);
    this.key = undefined;
  }
}

export class Assembler {
  private readonly top = new Level(undefined, false);
  private innermost = this.top;

  follow(firstStep: number, end: number): void {
    for (let step = firstStep; step < end; step++) {
      const level = this.innermost;
      const tag = words[2 * step + 1] >> 16;
      const size = words[2 * step + 1] & 0xffff;
      const payload = words[2 * step];
      if (tag === Slot.Open) {
        this.innermost = new Level(level, payload === 1);
      } else if (tag === Slot.Close) {
        for (let closed = 0; closed <= payload; closed++) this.close();
      } else if (tag === Slot.Listed) {
        level.addMembers(payload, size);
      } else if (tag === Slot.Array && level === this.top) {
        level.addItemsOneByOne(payload, size);
      } else {
        level.addItems(buildValue(step) as unknown[]);
      }
    }
  }

  private close(): void {
    const level = this.innermost;
    this.innermost = level.parent ?? this.top;
    level.close(this.innermost);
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
