// Follows the steps of each window, which build the containers that no one record can hold.
import { Slot } from '../tape.js';
import { buildValue } from './build.js';
import { ArrayDraft, type Key, type ObjectDraft, PlainDraft } from './drafts.js';
import { current, words } from './tape.js';

export interface ItemList {
  addItems(items: unknown[]): void;
}

/** One window's records, and the way that values are made of them. */
export interface Reader {
  readonly words: Int32Array;
  value(slot: number): unknown;
  key(slot: number): Key;
  /** Gives `list` the items of an array's slot; if a hook throws, those that came before. */
  giveItems(slot: number, list: ItemList): void;
  array(items: unknown[]): unknown;
  draft(): ObjectDraft;
}

export const PLAIN_READER: Reader = {
  words,
  value: buildValue,
  key: buildValue as Reader['key'],
  giveItems: (slot, list) => list.addItems(buildValue(slot) as unknown[]),
  array: (items) => items,
  draft: () => new PlainDraft(current.removesProtoKeys),
};

/** An open container. Its drafts come with its first member, as deep nesting has many of these. */
class Level {
  items: ArrayDraft | undefined;
  members: ObjectDraft | undefined;
  /** The key whose value is yet to come. */
  key: Key | undefined;

  constructor(
    readonly parent: Level | undefined,
    readonly isObject: boolean,
  ) {}

  addItems(items: unknown[]): void {
    (this.items ??= new ArrayDraft()).add(items);
  }

  addValue(value: unknown): void {
    if (!this.isObject) return this.addItems([value]);
    this.members?.put(this.key as Key, value);
    this.key = undefined;
  }

  addMembers(reader: Reader, record: number, size: number): void {
    this.members ??= reader.draft();
    for (let slot = record; slot < record + size; slot++) {
      if (this.key === undefined) this.key = reader.key(slot);
      else this.addValue(reader.value(slot));
    }
  }

  finish(reader: Reader): unknown {
    if (this.isObject) return (this.members ?? reader.draft()).finish();
    return reader.array(this.items?.finish() ?? []);
  }
}

export class Assembler {
  private readonly top = new Level(undefined, false);
  private innermost = this.top;

  follow(reader: Reader, firstStep: number, end: number): void {
    for (let step = firstStep; step < end; step++) {
      const level = this.innermost;
      const head = reader.words[2 * step + 1];
      const payload = reader.words[2 * step];
      switch (head >> 16) {
        case Slot.Open:
          this.innermost = new Level(level, payload === 1);
          break;
        case Slot.Close:
          this.innermost = level.parent ?? this.top;
          this.innermost.addValue(level.finish(reader));
          break;
        case Slot.Listed:
          level.addMembers(reader, payload, head & 0xffff);
          break;
        default:
          reader.giveItems(step, level);
      }
    }
  }

  /** The top-level values that are complete, and have not been taken. */
  takeValues(keepsLast = false): unknown[] {
    const { items } = this.top;
    this.top.items = undefined;
    const values = items?.finish() ?? [];
    if (keepsLast) this.top.addValue(values.pop());
    return values;
  }
}
