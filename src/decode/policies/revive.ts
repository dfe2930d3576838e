// ECMA-262's InternalizeJSONProperty, without recursion.
import { type Members, defineMember } from '../../bare.js';
import { toLength } from '../../length.js';
import { Snapshot, takeSnapshot, valueOf } from './snapshot.js';
import { sourceOf } from './source-text.js';

/** As for `JSON.parse`. `context.source` is the text of a primitive that has not been changed. */
export type Reviver = (
  this: Record<string, unknown>,
  key: string,
  value: unknown,
  context: { source?: string },
) => unknown;

/** A reviver can put a value inside itself, where the built-in would run out of stack. */
const DEEPEST_UNPARSED = 100_000;

/** An object or array whose members are being revived. */
class Visit {
  /** How far below the last parsed value this is. */
  readonly unparsedDepth: number;
  /** Absent for an array. */
  readonly keys: readonly string[] | undefined;
  readonly count: number;
  next = 0;

  /** `snapshot` is absent if the value is no longer the one that was parsed. */
  constructor(
    readonly parent: Visit | undefined,
    readonly key: string,
    readonly value: Members,
    readonly snapshot: Snapshot | undefined,
  ) {
    this.unparsedDepth = snapshot || !parent ? 0 : parent.unparsedDepth + 1;
    if (this.unparsedDepth > DEEPEST_UNPARSED) {
      throw new RangeError('The reviver nests values without end');
    }
    this.keys = Array.isArray(value) ? undefined : Object.keys(value);
    this.count = this.keys ? this.keys.length : toLength(value.length);
  }
}

/** `built` has a `Sourced` for some of its primitives, with offsets into `input`. */
export function revive(built: unknown, input: Uint8Array | string, reviver: Reviver): unknown {
  const holder = { '': built };
  const root = new Visit(undefined, '', holder, takeSnapshot(holder, input));
  for (let visit = root; ;) {
    let key: string;
    let value: unknown;
    let context: { source?: string };
    if (visit.next < visit.count) {
      const position = visit.next++;
      key = visit.keys ? visit.keys[position] : `${position}`;
      // With `array[position]` here, V8 would convert arrays of doubles to boxed ones.
      value = visit.keys ? visit.value[key] : Reflect.get(visit.value, position);
      const parsed = visit.snapshot?.member(key, position);
      const isAsParsed = parsed !== undefined && Object.is(valueOf(parsed), value);
      if ((typeof value === 'object' && value !== null) || typeof value === 'function') {
        const snapshot = isAsParsed ? (parsed as Snapshot) : undefined;
        visit = new Visit(visit, key, value as Members, snapshot);
        continue;
      }
      context = isAsParsed ? { source: sourceOf(parsed) } : {};
    } else {
      ({ key, value } = visit);
      context = {};
      visit = visit.parent as Visit;
    }
    const revived: unknown = Reflect.apply(reviver, visit.value, [key, value, context]);
    if (visit === root) return revived;
    if (revived === undefined) Reflect.deleteProperty(visit.value, key);
    else if (visit.keys === undefined) defineMember(visit.value, visit.next - 1, revived);
    else if (visit.snapshot === undefined) defineMember(visit.value, key, revived);
    else redefineMember(visit.value, key, revived);
  }
}

/**
 * `defineMember` for an object that is no proxy. Looking is several times quicker than defining,
 * and unless the reviver has been at the property, only its value can need a change.
 */
function redefineMember(object: Members, key: string, value: unknown): void {
  const found = Object.getOwnPropertyDescriptor(object, key);
  const isOrdinary = found?.writable && found.enumerable && found.configurable && !('get' in found);
  if (!isOrdinary) defineMember(object, key, value);
  else if (!Object.is(found.value, value)) object[key] = value;
}
