// Records to values, by way of user code. That may call the library, so this reads its own copy
// of the window.
import { Numeral, ScanField, Slot } from '../tape.js';
import { blankValues } from './arrays.js';
import type { ItemList, Reader } from './assembler.js';
import { makeBigInt } from './ceilings.js';
import type { Key, ObjectDraft } from './drafts.js';
import { trie } from './shapes.js';
import { CONSTANTS, current, doubles, words } from './tape.js';

/** Makes the values of one document. */
export interface Maker {
  draft(): ObjectDraft;
  array(items: unknown[]): unknown;
  number(text: string, isFloat: boolean): unknown;
  /** A primitive, with the offsets of its source. */
  sourced(value: unknown, start: number, end: number): unknown;
}

export class CustomReader implements Reader {
  readonly words = words.slice(0, 2 * doubles[ScanField.End]);
  private readonly doubles = new Float64Array(this.words.buffer);
  private readonly pool = current.pool;
  private readonly strings = current.strings;
  private readonly shapes = trie.shapes;

  constructor(private readonly maker: Maker) {}

  value(slot: number): unknown {
    const head = this.words[2 * slot + 1];
    const payload = this.words[2 * slot];
    const size = head & 0xffff;
    switch (head >> 16) {
      case Slot.Int:
        return payload;
      case Slot.Pooled:
        return this.pool.substring(payload, payload + size);
      case Slot.String:
        return this.strings[payload];
      case Slot.Constant:
        return CONSTANTS[payload];
      case Slot.Shaped:
        return this.shaped(payload, this.shapes[size].keys);
      case Slot.Listed:
        return this.listed(payload, size);
      case Slot.Array:
      case Slot.IntArray:
      case Slot.FloatArray:
        return this.array(this.items(payload, size));
      case Slot.Key:
        return this.shapes[size].key;
      case Slot.BigInt:
        return (BigInt(this.words[2 * payload + 1]) << 32n) | BigInt(this.words[2 * payload] >>> 0);
      case Slot.Numeral: {
        const text = this.value(payload) as string;
        if (size === Numeral.BigInt) return makeBigInt(text);
        return this.maker.number(text, size === Numeral.FloatHook);
      }
      case Slot.Sourced:
        return this.maker.sourced(
          this.value(payload),
          this.doubles[payload + 1],
          this.doubles[payload + 2],
        );
      default:
        return this.doubles[slot];
    }
  }

  key(slot: number): Key {
    return this.value(slot) as Key;
  }

  giveItems(slot: number, list: ItemList): void {
    const record = this.words[2 * slot];
    const items = blankValues(this.words[2 * slot + 1] & 0xffff);
    let made = 0;
    try {
      for (; made < items.length; made++) items[made] = this.value(record + made);
    } finally {
      items.length = made;
      list.addItems(items);
    }
  }

  array(items: unknown[]): unknown {
    return this.maker.array(items);
  }

  draft(): ObjectDraft {
    return this.maker.draft();
  }

  private items(record: number, length: number): unknown[] {
    const items = blankValues(length);
    for (let i = 0; i < length; i++) items[i] = this.value(record + i);
    return items;
  }

  private shaped(record: number, keys: readonly string[]): unknown {
    const draft = this.draft();
    for (let i = 0; i < keys.length; i++) draft.put(keys[i], this.value(record + i));
    return draft.finish();
  }

  private listed(record: number, size: number): unknown {
    const draft = this.draft();
    for (let slot = record; slot < record + size; slot += 2) {
      draft.put(this.key(slot), this.value(slot + 1));
    }
    return draft.finish();
  }
}
