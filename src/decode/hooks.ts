// parse_float, parse_int, object_hook and object_pairs_hook.
import type { Callback } from '../options/check.js';
import type { Hooks } from '../options/decode.js';
import { blankValues } from './arrays.js';
import type { Maker } from './custom-reader.js';
import { ArrayDraft, type Key, type ObjectDraft, PlainDraft } from './drafts.js';

const PAIRS_IN_A_PART = 32;

class PairsDraft implements ObjectDraft {
  private earlier: ArrayDraft | undefined;
  private part = blankValues(PAIRS_IN_A_PART);
  private filled = 0;

  put(key: Key, value: unknown): void {
    if (this.filled === PAIRS_IN_A_PART) {
      (this.earlier ??= new ArrayDraft()).add(this.part);
      this.part = blankValues(PAIRS_IN_A_PART);
      this.filled = 0;
    }
    this.part[this.filled++] = [`${key}`, value];
  }

  finish(): unknown[] {
    const last = this.part.slice(0, this.filled);
    this.earlier?.add(last);
    return this.earlier?.finish() ?? last;
  }
}

class HookedDraft implements ObjectDraft {
  private hasPrototypeKey = false;
  /** Whether the last `constructor` was removed, which an earlier one must not outlive. */
  private lostConstructor = false;

  constructor(
    private readonly maker: HookMaker,
    private readonly members: ObjectDraft,
    private readonly hook: Callback | undefined,
  ) {}

  put(key: Key, value: unknown): void {
    const { maker } = this;
    // Judged by what the document said, since a hook may have made anything of it.
    const isProtoMember =
      key === '__proto__' || (key === 'constructor' && maker.lastHadPrototypeKey);
    maker.lastHadPrototypeKey = false;
    this.hasPrototypeKey ||= key === 'prototype';
    const isRemoved = isProtoMember && maker.removesProtoKeys;
    if (key === 'constructor') this.lostConstructor = isRemoved;
    if (!isRemoved) this.members.put(key, value);
  }

  finish(): unknown {
    const { hook } = this;
    let members = this.members.finish() as object;
    if (this.lostConstructor) {
      if (Array.isArray(members)) members = members.filter(([key]) => key !== 'constructor');
      else Reflect.deleteProperty(members, 'constructor');
    }
    this.maker.lastHadPrototypeKey = this.hasPrototypeKey;
    return hook ? hook(members) : members;
  }
}

export class HookMaker implements Maker {
  /** Whether the value that was just made came from an object with the key `prototype`. */
  lastHadPrototypeKey = false;

  constructor(
    private readonly hooks: Hooks,
    readonly removesProtoKeys: boolean,
  ) {}

  draft(): ObjectDraft {
    const { pairs, object } = this.hooks;
    this.lastHadPrototypeKey = false;
    return new HookedDraft(this, pairs ? new PairsDraft() : new PlainDraft(false), pairs ?? object);
  }

  array(items: unknown[]): unknown {
    this.lastHadPrototypeKey = false;
    return items;
  }

  number(text: string, isFloat: boolean): unknown {
    const hook = isFloat ? this.hooks.parseFloat : this.hooks.parseInt;
    return (hook as Callback)(text);
  }

  sourced(value: unknown): unknown {
    return value;
  }
}
