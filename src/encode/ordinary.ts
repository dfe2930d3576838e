// One walker for plain objects of any shape, and for plain arrays. It is all that most values
// need: being shared, it is optimised early. It calls little, which counts before that.
//
// It has no `for...in`: one dictionary would make that loop slow for the rest of the process.
import { types } from 'node:util';
import type { Members } from '../bare.js';
import { Entry, Literal } from '../tape.js';
import { MembersFrame, openArray, pauseArray, writeWithKey } from './containers.js';
import { Heat, warmShape, warmSite } from './heat.js';
import { isOrdinary } from './kinds.js';
import { Seen, type Shape, type Site } from './plan.js';
import { writeConverted, writeObject, writeValue } from './rules.js';
import { put, words } from './tape.js';
import { type Key, type Walk, isAmong } from './walk.js';

const { isProxy } = types;

/** Its plain twin is `writeObject`. */
export function walkOrdinary(
  walk: Walk,
  value: object,
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  if (at >= walk.room || depth >= walk.deepest)
    return writeObject(walk, value, key, site, at, depth);
  if (Array.isArray(value)) return walkArray(walk, value, key, site, at, depth);
  const { plan } = walk;
  if ((plan.isDropIn && isProxy(value)) || Object.getPrototypeOf(value) !== Object.prototype)
    return writeObject(walk, value, key, site, at, depth);
  // The engine caches a plain read for each shape, which for a rare one is all cost.
  const toJSON = site.credit < 0 ? Reflect.get(value, 'toJSON') : (value as Members).toJSON;
  if (toJSON !== undefined || isAmong(walk.ancestors, depth, value))
    return writeConverted(walk, value, toJSON, key, site, at, depth);
  walk.ancestors[depth] = value;

  const keys = Object.keys(value);
  if (keys.length === 0) {
    if (isOrdinary(value)) return put(at, Entry.Literal, site.keyId, Literal.EmptyObject);
    return writeConverted(walk, value, undefined, key, site, at, depth);
  }
  const shape = plan.shapeAt(site, keys);
  if (shape === undefined)
    return walkDictionary(walk, value as Members, plan.inOrder(keys), site, at, depth);
  if (shape.walker !== undefined) {
    site.walker = shape.walker;
    return shape.walker(walk, value, key, site, at, depth, true);
  }
  if ((shape.heat += keys.length) >= Heat.Hot) warmShape(plan, shape);
  return walkMembers(walk, value as Members, shape, site.keyId, at, depth);
}

function walkMembers(
  walk: Walk,
  object: Members,
  { keys, sites }: Shape,
  keyId: number,
  at: number,
  depth: number,
): number {
  at = put(at, Entry.Open, keyId, 1);
  for (let i = 0; i < keys.length; i++) {
    const item = object[keys[i]];
    const site = sites[i];
    if (typeof item === 'string' && (walk.textRoom -= item.length) >= 0) {
      site.seen |= Seen.String;
      walk.text += item;
      words[at++] = item.length;
      words[at++] = (Entry.String << 16) | site.keyId;
    } else if (typeof item === 'number' && item > 0 && (item | 0) === item) {
      site.seen |= Seen.Int;
      words[at++] = item;
      words[at++] = (Entry.Int << 16) | site.keyId;
    } else if (typeof item === 'boolean' || item === null) {
      site.seen |= item === null ? Seen.Null : Seen.Boolean;
      words[at++] = item === null ? Literal.Null : item ? Literal.True : Literal.False;
      words[at++] = (Entry.Literal << 16) | site.keyId;
    } else {
      at = writeValue(walk, item, keys[i], site, at, depth + 1);
      // As unsigned, `Paused` is past any room.
      if (at >>> 0 >= walk.room) return pauseObject(walk, object, keys, sites, i + 1, at, depth);
    }
  }
  return put(at, Entry.Close, 0, 1);
}

function walkDictionary(
  walk: Walk,
  object: Members,
  keys: readonly string[],
  site: Site,
  at: number,
  depth: number,
): number {
  const inner = site.inner ?? walk.plan.inside(site, depth);
  at = put(at, Entry.Open, site.keyId, 1);
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    const item = object[key];
    if (typeof item === 'string' && (walk.textRoom -= key.length + item.length) >= 0) {
      walk.text = walk.text + key + item;
      at = put(put(at, Entry.TextKey, 0, key.length), Entry.String, 0, item.length);
    } else {
      at = writeWithKey(walk, object, item, key, inner, at, depth + 1);
    }
    if (at >>> 0 >= walk.room) return pauseObject(walk, object, keys, inner, i + 1, at, depth);
  }
  return put(at, Entry.Close, 0, 1);
}

function pauseObject(
  walk: Walk,
  object: object,
  keys: readonly string[],
  sites: readonly Site[] | Site,
  next: number,
  at: number,
  depth: number,
): number {
  const frame = new MembersFrame(walk, object, keys, sites, undefined, depth);
  frame.next = next;
  return walk.pause(frame, at);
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
  if (site.arrayWalker !== undefined) site.walker = site.arrayWalker;
  else if ((site.heat += length) >= Heat.Hot) warmSite(walk.plan, site, inner);

  at = put(at, Entry.Open, site.keyId, 0);
  let index = 0;
  for (; index < length && at >>> 0 < walk.room; index++) {
    const item = array[index];
    if (typeof item === 'string' && (walk.textRoom -= item.length) >= 0) {
      inner.seen |= Seen.String;
      walk.text += item;
      words[at++] = item.length;
      words[at++] = Entry.String << 16;
    } else {
      const end = writeValue(walk, item, index, inner, at, depth + 1);
      at = end === at ? put(at, Entry.Literal, 0, Literal.Null) : end;
    }
  }
  if (index < length || at < 0) return pauseArray(walk, array, index, length, site, at, depth);
  return put(at, Entry.Close, 0, 0);
}
