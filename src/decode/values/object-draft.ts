// An object, or its pairs, growing a part at a time and stopping short of V8's ceilings.
import type { Members } from '../../bare.js';
import { MAX_KEYS, MAX_NAMED_KEYS } from '../../limits.js';
import { ArrayDraft } from './array-draft.js';
import type { Key } from './templates.js';
import { tooManyKeys } from './ceilings.js';
import { type MemberList, makeObject, makePairs } from './objects.js';

export interface MembersDraft {
  add(members: MemberList): void;
  /** Takes out every member with this key. */
  remove(key: string): void;
  finish(): object;
}

export class PairsDraft implements MembersDraft {
  private pairs = new ArrayDraft();

  add(members: MemberList): void {
    this.pairs.add(makePairs(members));
  }

  remove(key: string): void {
    const kept = this.finish().filter((pair) => (pair as MemberList)[0] !== key);
    this.pairs = new ArrayDraft();
    this.pairs.add(kept);
  }

  finish(): unknown[] {
    return this.pairs.finish();
  }
}

/** Up to so many members wait in a list. Past that, V8 chooses well as the object grows. */
const MOST_LISTED = 8192;

export class ObjectDraft implements MembersDraft {
  private listed: MemberList = [];
  /** Without a prototype until it is finished, so that plain assignment is safe. */
  private object: Members | undefined;
  /** Upper bounds, until one of them reaches its ceiling. */
  private size = 0;
  private namedSize = 0;
  private countsExactly = false;

  add(members: MemberList): void {
    const { object } = this;
    if (object === undefined) return this.list(members);
    for (let i = 0; i < members.length; i += 2) {
      const key = members[i] as Key;
      this.count(object, key);
      object[key] = members[i + 1];
    }
  }

  remove(key: string): void {
    if (this.object !== undefined) delete this.object[key];
    this.listed = this.listed.filter((_, i, members) => members[i & ~1] !== key);
  }

  finish(): Members {
    const { object } = this;
    return object ? Object.setPrototypeOf(object, Object.prototype) : makeObject(this.listed);
  }

  private list(members: MemberList): void {
    this.listed = this.listed.length === 0 ? members : this.listed.concat(members);
    if (this.listed.length <= 2 * MOST_LISTED) return;
    this.object = Object.setPrototypeOf(makeObject(this.listed), null);
    this.size = this.namedSize = this.listed.length / 2;
    this.listed = [];
  }

  private count(object: Members, key: Key): void {
    const isNamed = typeof key === 'string';
    const isFull = this.size === MAX_KEYS || (isNamed && this.namedSize === MAX_NAMED_KEYS);
    if (isFull && !this.countsExactly) {
      this.recount(object);
      return this.count(object, key);
    }
    if (this.countsExactly && key in object) return;
    if (isFull) throw tooManyKeys(isNamed ? this.namedSize : this.size);
    this.size++;
    if (isNamed) this.namedSize++;
  }

  /** Repeated keys were counted too, since telling them apart costs a lookup each. */
  private recount(object: Members): void {
    const keys = Object.keys(object);
    this.countsExactly = true;
    this.size = keys.length;
    this.namedSize = keys.reduce(
      (named, key) => named + (`${+key & 0x7fffffff}` === key ? 0 : 1),
      0,
    );
  }
}
