// A document as it was parsed. A reviver may change what it has yet to be given, and gets a source
// only for what is still as it was.
import type { Members } from '../../bare.js';
import { floatArray } from '../values/arrays.js';
import { Sourced } from './source-text.js';

/** An array or an object. Each of its `members` is a snapshot, a `Sourced` or a plain primitive. */
export class Snapshot {
  /** Absent for an array. */
  readonly keys: readonly string[] | undefined;
  readonly members: unknown[];
  readonly value: object;
  /** Whether `value` is an array of bare doubles, which has no wrappers left to take out. */
  readonly isUnboxed: boolean = false;
  /** The next one whose members have yet to be taken down. */
  next: Snapshot | undefined;
  private positions: Record<string, number | undefined> | undefined;

  constructor(container: object) {
    if (!Array.isArray(container)) {
      this.keys = Object.keys(container);
      this.members = Object.values(container);
      this.value = container;
      return;
    }
    this.members = container;
    this.isUnboxed = holdsSourcedNumbers(container);
    this.value = this.isUnboxed ? unboxed(container) : container.slice();
  }

  /** The member that was parsed under `key`, which is now at `position`. */
  member(key: string, position: number): unknown {
    const { keys, members } = this;
    if (keys === undefined) return position < members.length ? members[position] : undefined;
    if (position < keys.length && keys[position] === key) return members[position];
    this.positions ??= positionsOf(keys);
    const found = this.positions[key];
    return found === undefined ? undefined : members[found];
  }
}

/** The value that a member of a snapshot stands for. */
export function valueOf(parsed: unknown): unknown {
  return typeof parsed === 'object' && parsed !== null ? (parsed as Snapshot).value : parsed;
}

/** Takes the `Sourced` wrappers out of `holder` and all below it, without recursion. */
export function takeSnapshot(holder: Members, input: Uint8Array | string): Snapshot {
  const root = new Snapshot(holder);
  for (let pending: Snapshot | undefined = root; pending !== undefined;) {
    const { keys, members, value, isUnboxed }: Snapshot = pending;
    pending = pending.next;
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      if (typeof member !== 'object' || member === null) continue;
      if (member instanceof Sourced) {
        member.readSource(input);
      } else {
        const inner = new Snapshot(member);
        inner.next = pending;
        members[i] = pending = inner;
      }
      const plain = valueOf(members[i]);
      if (plain === member || isUnboxed) continue;
      if (keys === undefined) (value as unknown[])[i] = plain;
      else (value as Members)[keys[i]] = plain;
    }
  }
  return root;
}

function holdsSourcedNumbers(items: unknown[]): boolean {
  let hasFloat = false;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    const value = item instanceof Sourced ? item.value : item;
    if (typeof value !== 'number') return false;
    hasFloat ||= item !== value;
  }
  return hasFloat;
}

/** An array of nothing but doubles takes a third of the room. */
function unboxed(items: unknown[]): number[] {
  const numbers = floatArray(items.length);
  for (let i = 0; i < items.length; i++) numbers[i] = valueOf(items[i]) as number;
  return numbers;
}

function positionsOf(keys: readonly string[]): Record<string, number> {
  const positions = Object.create(null);
  for (let i = 0; i < keys.length; i++) positions[keys[i]] = i;
  return positions;
}
