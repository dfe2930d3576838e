// One walker for plain objects of any shape, and for plain arrays. It is all that most values
// need: being shared, it is optimised early, and `for...in` reads members without a lookup.
import { types } from 'node:util';
import { type Members, bareList } from '../bare.js';
import { Entry, Literal } from '../tape.js';
import { MembersFrame, openArray, pauseArray, writeWithKey } from './containers.js';
import { isOrdinary } from './kinds.js';
import { MOST_KEYS, SAMPLING_INTERVAL, Seen, type Site } from './plan.js';
import { writeConverted, writeObject, writeValue } from './rules.js';
import { put } from './tape.js';
import { type Key, type Walk, isAmong } from './walk.js';

const { isProxy } = types;

/** Its plain twin is `writeObject`, which also gets a sample of the values, to find hot shapes. */
export function walkOrdinary(
  walk: Walk,
  value: object,
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  if (--site.untilSample < 0 || at >= walk.room || depth >= walk.deepest) {
    site.untilSample = SAMPLING_INTERVAL;
    return writeObject(walk, value, key, site, at, depth);
  }
  if (Array.isArray(value)) return walkArray(walk, value, key, site, at, depth);
  const { plan } = walk;
  if (
    !plan.keepsKeyOrder ||
    (plan.isDropIn && isProxy(value)) ||
    Object.getPrototypeOf(value) !== Object.prototype
  ) {
    return writeObject(walk, value, key, site, at, depth);
  }
  const { toJSON } = value as Members;
  if (toJSON !== undefined || isAmong(walk.ancestors, depth, value))
    return writeConverted(walk, value, toJSON, key, site, at, depth);
  walk.ancestors[depth] = value;

  const start = at;
  at = put(at, Entry.Open, site.keyId, 1);
  let count = 0;
  let last = '';
  let guess = site.firstMember;
  let previous: Site | undefined;
  let unwritten;
  for (const name in value) {
    if (!Object.prototype.hasOwnProperty.call(value, name)) continue;
    // As unsigned, `Paused` is past any room.
    if (count > 0 && at >>> 0 >= walk.room) {
      unwritten ??= startList(last);
      unwritten[unwritten.length] = name;
      continue;
    }
    last = name;
    const item = (value as Members)[name];
    let member = guess;
    if (++count > MOST_KEYS) member = undefined;
    else if (member === undefined || member.key !== name) {
      member = plan.memberNamed(name);
      if (previous === undefined) site.firstMember = member;
      else previous.nextMember = member;
    }
    if (member === undefined) {
      at = writeWithKey(walk, value, item, name, plan.inside(site, depth), at, depth + 1);
      continue;
    }
    previous = member;
    guess = member.nextMember;
    if (typeof item === 'string' && (walk.textRoom -= item.length) >= 0) {
      walk.text += item;
      at = put(at, Entry.String, member.keyId, item.length);
    } else if (typeof item === 'object' && item !== null) {
      at = member.walker(walk, item, name, member, at, depth + 1);
    } else {
      at = writeValue(walk, item, name, member, at, depth + 1);
    }
  }
  if (count === 0) {
    if (isOrdinary(value)) return put(start, Entry.Literal, site.keyId, Literal.EmptyObject);
    return writeConverted(walk, value, undefined, key, site, start, depth);
  }
  if (at >= 0 && unwritten === undefined) return put(at, Entry.Close, 0, 1);
  const keys = (unwritten ?? startList(last)) as string[];
  const frame = new MembersFrame(walk, value, keys, plan.inside(site, depth), undefined, depth);
  frame.next = 1;
  return walk.pause(frame, at);
}

function startList(first: string) {
  const list = bareList<string>();
  list[0] = first;
  return list;
}

function walkArray(
  walk: Walk,
  array: unknown[],
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  const { toJSON } = array as { toJSON?: unknown };
  const inner = site.inner ?? walk.plan.inside(site, depth);
  // A loop that has met both kinds of array makes the engine box the doubles in the caller's.
  if (toJSON !== undefined || inner.seen & Seen.Double || isAmong(walk.ancestors, depth, array))
    return writeConverted(walk, array, toJSON, key, site, at, depth);
  const { length } = array;
  if (length === 0) return put(at, Entry.Literal, site.keyId, Literal.EmptyArray);
  walk.ancestors[depth] = array;
  if (inner.seen === 0 || typeof length !== 'number' || (length & 0x3fffffff) !== length)
    return openArray(walk, array, length, site, at, depth);

  at = put(at, Entry.Open, site.keyId, 0);
  let index = 0;
  for (; index < length && at >>> 0 < walk.room; index++) {
    const item = array[index];
    if (typeof item === 'string' && (walk.textRoom -= item.length) >= 0) {
      walk.text += item;
      at = put(at, Entry.String, 0, item.length);
    } else {
      const end = writeValue(walk, item, index, inner, at, depth + 1);
      at = end === at ? put(at, Entry.Literal, 0, Literal.Null) : end;
    }
  }
  if (index < length || at < 0) return pauseArray(walk, array, index, length, site, at, depth);
  return put(at, Entry.Close, 0, 0);
}
