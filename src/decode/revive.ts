// ECMA-262's InternalizeJSONProperty, without recursion, and the snapshot that gives it sources.
import { type Members, defineMember } from '../bare.js';
import * as host from '../host/index.js';
import { toLength } from '../length.js';
import type { Maker } from './custom-reader.js';
import { type Key, type ObjectDraft, PlainDraft } from './drafts.js';
import type { Reviver } from './parse.js';

/** A value as it was parsed: with its source if it is a primitive, and otherwise its members. */
export interface Parsed {
  value: unknown;
  source: string | undefined;
  members: Record<Key, Parsed> | Parsed[] | undefined;
}

class SnapshotDraft implements ObjectDraft {
  private readonly object = new PlainDraft(false);
  private readonly members: Record<Key, Parsed> = Object.create(null);

  put(key: Key, member: Parsed): void {
    this.object.put(key, member.value);
    this.members[key] = member;
  }

  finish(): Parsed {
    return { value: this.object.finish(), source: undefined, members: this.members };
  }
}

export class SnapshotMaker implements Maker {
  constructor(private readonly input: Uint8Array | string) {}

  draft(): ObjectDraft {
    return new SnapshotDraft();
  }

  array(members: Parsed[]): Parsed {
    return { value: members.map((member) => member.value), source: undefined, members };
  }

  number(text: string): number {
    return Number(text);
  }

  sourced(value: unknown, start: number, end: number): Parsed {
    const { input } = this;
    const source =
      typeof input === 'string' ? input.slice(start, end) : host.bytes.toText(input, start, end);
    return { value, source, members: undefined };
  }
}

/** A reviver can put a value inside itself, where the built-in would run out of stack. */
const DEEPEST_UNPARSED = 100_000;

/** A property whose members are being revived. */
class Visit {
  readonly value: unknown;
  /** Absent if the value is no longer the one that was parsed. */
  readonly parsed: Parsed | undefined;
  /** How far below the last parsed value this is. */
  readonly unparsedDepth: number;
  /** Absent for an array. */
  readonly keys: string[] | undefined;
  readonly count: number = 0;
  next = 0;

  constructor(
    readonly parent: Visit | undefined,
    readonly holder: Members,
    readonly key: string,
    parsed: Parsed | undefined,
  ) {
    const value = (this.value = holder[key]);
    this.parsed = parsed && Object.is(parsed.value, value) ? parsed : undefined;
    this.unparsedDepth = this.parsed || !parent ? 0 : parent.unparsedDepth + 1;
    if (this.unparsedDepth > DEEPEST_UNPARSED)
      throw new RangeError('The reviver nests values without end');
    if (Array.isArray(value)) {
      this.count = toLength(value.length);
    } else if (Object(value) === value) {
      this.keys = Object.keys(value as object);
      this.count = this.keys.length;
    }
  }

  visitNext(): Visit {
    const key = this.keys ? this.keys[this.next++] : `${this.next++}`;
    const members = this.parsed?.members as Record<Key, Parsed> | undefined;
    const parsed = members && Object.hasOwn(members, key) ? members[key] : undefined;
    return new Visit(this, this.value as Members, key, parsed);
  }
}

export function revive(root: Parsed, reviver: Reviver): unknown {
  let visit = new Visit(undefined, { '': root.value }, '', root);
  for (;;) {
    while (visit.next < visit.count) visit = visit.visitNext();
    const { parent, holder, key, value, parsed } = visit;
    const context = parsed?.source === undefined ? {} : { source: parsed.source };
    const revived: unknown = Reflect.apply(reviver, holder, [key, value, context]);
    if (parent === undefined) return revived;
    if (revived === undefined) Reflect.deleteProperty(holder, key);
    else defineMember(holder, key, revived);
    visit = parent;
  }
}
