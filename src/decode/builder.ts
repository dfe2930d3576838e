// The one builder, from records to values. Records are shallow, so it may recurse.
import type { Members } from '../bare.js';
import { Constant, Slot } from '../tape.js';
import { applyObjectHook, valueFromText, wantsPairs } from './policies/hooks.js';
import { OpenObject } from './policies/open-object.js';
import { Sourced } from './policies/source-text.js';
import type { Shape } from './values/shape.js';
import { specialiser } from './specialise/index.js';
import { arrayOf, floatArray, intArray, valueArray } from './values/arrays.js';
import { makeObject } from './values/objects.js';
import { CONSTANTS, bigInts, doubles, words } from './window/slots.js';
import type { Window } from './window/window.js';

export function buildValue(window: Window, slot: number): unknown {
  const head = words[2 * slot + 1];
  const payload = words[2 * slot];
  const size = head & 0xffff;
  switch (head >> 16) {
    case Slot.Int:
      return payload;
    case Slot.Pooled:
      return window.pool.substring(payload, payload + size);
    case Slot.String:
      return window.strings[payload];
    case Slot.Constant:
      return CONSTANTS[payload];
    case Slot.Shaped:
      return window.hasObjectPolicy
        ? buildShapedByPolicy(window, payload, window.shapes.byId[size])
        : buildShaped(window, payload, window.shapes.byId[size]);
    case Slot.Listed:
      return buildListed(window, payload, size);
    case Slot.Array:
      return buildArray(window, payload, size);
    case Slot.IntArray:
      return buildInts(payload, size);
    case Slot.FloatArray:
      return buildFloats(payload, size);
    case Slot.Key:
      return window.shapes.byId[size].key;
    case Slot.BigInt:
      return bigInts[payload];
    case Slot.Numeral:
      return valueFromText(window, buildValue(window, payload) as string, size);
    case Slot.Sourced:
      return new Sourced(buildValue(window, payload), doubles[payload + 1], doubles[payload + 2]);
    default:
      return doubles[slot];
  }
}

export function buildArray(window: Window, record: number, length: number): unknown[] {
  if (length === 0) return [];
  if (length <= 2) {
    // A literal is only for arrays that V8 does well to put straight into its old space.
    const first = buildValue(window, record);
    if (length === 1) return window.isLasting ? [first] : arrayOf(first);
    const second = buildValue(window, record + 1);
    return window.isLasting ? [first, second] : arrayOf(first, second);
  }
  const array = valueArray(length);
  for (let i = 0, at = 2 * record; i < length; i++, at += 2) {
    // The simplest values cost less than a call, and `null` is there already.
    const head = words[at + 1];
    if (head === Slot.Int << 16) array[i] = words[at];
    else if (head !== Slot.Constant << 16) array[i] = buildValue(window, record + i);
    else if (words[at] === Constant.True) array[i] = true;
    else if (words[at] === Constant.False) array[i] = false;
  }
  return array;
}

function buildInts(record: number, length: number): number[] {
  const at = 2 * record;
  if (length === 1) return [words[at]];
  if (length === 2) return [words[at], words[at + 2]];
  if (length === 3) return [words[at], words[at + 2], words[at + 4]];
  if (length === 4) return [words[at], words[at + 2], words[at + 4], words[at + 6]];
  const array = intArray(length);
  for (let i = 0; i < length; i++) array[i] = words[at + 2 * i];
  return array;
}

function buildFloats(at: number, length: number): number[] {
  if (length === 2) return [doubles[at], doubles[at + 1]];
  if (length === 3) return [doubles[at], doubles[at + 1], doubles[at + 2]];
  if (length === 4) return [doubles[at], doubles[at + 1], doubles[at + 2], doubles[at + 3]];
  const array = floatArray(length);
  for (let i = 0; i < length; i++) array[i] = doubles[at + i];
  return array;
}

function buildListed(window: Window, record: number, size: number): unknown {
  const members = buildArray(window, record, size);
  if (!window.hasObjectPolicy) return makeObject(members);
  const object = new OpenObject(window.settings);
  object.add(members, (index) => holdsPrototypeKey(window, record + index));
  return applyObjectHook(window, object.finish());
}

/** Whether a slot is an object with the key `prototype`. Such an object never has a shape. */
export function holdsPrototypeKey(window: Window, slot: number): boolean {
  const head = words[2 * slot + 1];
  if (head >> 16 !== Slot.Listed) return false;
  const record = words[2 * slot];
  for (let key = record; key < record + (head & 0xffff); key += 2) {
    if (buildValue(window, key) === 'prototype') return true;
  }
  return false;
}

/** No shape has a key that `proto_keys` would remove, so this is about hooks alone. */
function buildShapedByPolicy(window: Window, record: number, shape: Shape): unknown {
  if (!wantsPairs(window.settings))
    return applyObjectHook(window, buildShaped(window, record, shape));
  const { keys } = shape;
  const pairs = valueArray(keys.length);
  for (let i = 0; i < keys.length; i++)
    pairs[i] = arrayOf(`${keys[i]}`, buildValue(window, record + i));
  return applyObjectHook(window, pairs);
}

function buildShaped(window: Window, record: number, shape: Shape): Members {
  const { compiled } = shape;
  return compiled === undefined ? buildByLoop(window, record, shape) : compiled(window, record);
}

const specialise = specialiser(buildValue);

/** How every shape is built at first, and the plain twin of the compiled builders. */
function buildByLoop(window: Window, record: number, shape: Shape): Members {
  const { keys } = shape;
  const object = shape.newTemplate();
  specialise(window, shape, record);
  for (let i = 0; i < keys.length; i++) {
    const value = buildValue(window, record + i);
    if (value !== null) object[keys[i]] = value;
  }
  return object;
}
