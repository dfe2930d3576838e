// Containers that grow a part at a time, and stop short of the engine's ceilings.
import { type BareList, type Members, bareList, putMember } from '../bare.js';
import { MAX_ARRAY_LENGTH, MAX_KEYS, MAX_NAMED_KEYS } from '../limits.js';
import { CeilingReached } from './ceilings.js';

/** A key that is an array index may come as a number. */
export type Key = string | number;

export interface ObjectDraft {
  put(key: Key, value: unknown): void;
  finish(): unknown;
}

/** For a finished object, since the last of a repeated key decides. */
export function removeProtoMembers(object: Members): void {
  if (Object.hasOwn(object, '__proto__')) delete object['__proto__'];
  if (!Object.hasOwn(object, 'constructor')) return;
  const value: unknown = object.constructor;
  if (typeof value === 'object' && value !== null && Object.hasOwn(value, 'prototype')) {
    Reflect.deleteProperty(object, 'constructor');
  }
}

/** With more keys than this the engine makes an object a dictionary anyway. */
const DICTIONARY_SIZE = 128;

export class PlainDraft implements ObjectDraft {
  private readonly object: Members = {};
  /** Upper bounds, until one of them reaches its ceiling. */
  private size = 0;
  private namedSize = 0;
  private countsExactly = false;
  private isBare = false;

  constructor(private readonly removesProtoKeys: boolean) {}

  put(key: Key, value: unknown): void {
    if (this.isBare) {
      this.count(key);
      this.object[key] = value;
      return;
    }
    putMember(this.object, key, value);
    this.count(key);
    if (this.size === DICTIONARY_SIZE) {
      // With nothing to inherit, plain assignment is safe.
      Object.setPrototypeOf(this.object, null);
      this.isBare = true;
    }
  }

  finish(): Members {
    if (this.removesProtoKeys) removeProtoMembers(this.object);
    return this.isBare ? Object.setPrototypeOf(this.object, Object.prototype) : this.object;
  }

  private count(key: Key): void {
    const isNamed = typeof key === 'string';
    const isFull = this.size === MAX_KEYS || (isNamed && this.namedSize === MAX_NAMED_KEYS);
    if (isFull && !this.countsExactly) {
      this.recount();
      return this.count(key);
    }
    if (this.countsExactly && key in this.object) return;
    if (isFull) {
      throw new CeilingReached(
        `An object has more keys than the engine allows (${isNamed ? this.namedSize : this.size}): ` +
          'read it with object_pairs_hook, or store it as JSON Lines for iterload',
      );
    }
    this.size++;
    if (isNamed) this.namedSize++;
  }

  /** Repeated keys were counted too, since telling them apart costs a lookup each. */
  private recount(): void {
    const keys = Object.keys(this.object);
    this.countsExactly = true;
    this.size = keys.length;
    this.namedSize = keys.reduce(
      (named, key) => named + (`${+key & 0x7fffffff}` === key ? 0 : 1),
      0,
    );
  }
}

/** So many parts are joined at once; they are the arguments of one call. */
const MOST_PARTS = 4096;

/** Up to this length, parts are joined as they come. Deep nesting has many short arrays. */
const SHORT = 64;

/** Joins its parts at the end: `push` would abort the process well below the longest array. */
export class ArrayDraft {
  private length = 0;
  private head: unknown[] | undefined;
  /** Lists of the further parts. A full list is joined to one part of the next. */
  private levels: BareList<BareList<unknown[]>> | undefined;

  add(part: unknown[]): void {
    this.length += part.length;
    if (this.length > MAX_ARRAY_LENGTH) {
      throw new CeilingReached(
        `An array has more items than the engine allows (${MAX_ARRAY_LENGTH}): read it with iterload`,
      );
    }
    if (this.head === undefined || this.length <= SHORT) {
      this.head = this.head?.concat(part) ?? part;
      return;
    }
    this.levels ??= bareList();
    for (let level = 0; ; level++) {
      const parts = (this.levels[level] ??= bareList());
      parts[parts.length] = part;
      if (parts.length < MOST_PARTS) return;
      part = join(parts);
      parts.length = 0;
    }
  }

  finish(): unknown[] {
    const { head = [], levels } = this;
    if (levels === undefined) return head;
    const all = bareList<unknown[]>();
    all[0] = head;
    for (let level = levels.length - 1; level >= 0; level--) {
      const parts = levels[level];
      for (let i = 0; i < parts.length; i++) all[all.length] = parts[i];
    }
    return join(all);
  }
}

function join(parts: BareList<unknown[]>): unknown[] {
  return Reflect.apply(Array.prototype.concat, [], parts);
}
