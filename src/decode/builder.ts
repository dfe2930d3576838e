// The one builder, from records to values. Records are shallow, so it may recurse.
import type { Members } from '../bare.js';
import { Slot } from '../tape.js';
import { applyObjectHook, numberFrom, wantsPairs } from './policies/hooks.js';
import { OpenObject } from './policies/open-object.js';
import { Sourced } from './policies/sources.js';
import type { Shape } from './values/shape.js';
import { specialiser } from './specialise/index.js';
import { blankFloats, blankInts, blankValues } from './values/arrays.js';
import { makeObject } from './values/objects.js';
import { current } from './window/current.js';
import { CONSTANTS, bigInts, doubles, words } from './window/slots.js';

export function buildValue(slot: number): unknown {
  const head = words[2 * slot + 1];
  const payload = words[2 * slot];
  const size = head & 0xffff;
  switch (head >> 16) {
    case Slot.Int:
      return payload;
    case Slot.Pooled:
      return current.pool.substring(payload, payload + size);
    case Slot.String:
      return current.strings[payload];
    case Slot.Constant:
      return CONSTANTS[payload];
    case Slot.Shaped:
      return current.hasObjectPolicy
        ? buildShapedByPolicy(payload, current.shapes[size])
        : buildShaped(payload, current.shapes[size]);
    case Slot.Listed:
      return buildListed(payload, size);
    case Slot.Array:
      return buildArray(payload, size);
    case Slot.IntArray:
      return buildInts(payload, size);
    case Slot.FloatArray:
      return buildFloats(payload, size);
    case Slot.Key:
      return current.shapes[size].key;
    case Slot.BigInt:
      return bigInts[payload];
    case Slot.Numeral:
      return numberFrom(buildValue(payload) as string, size);
    case Slot.Sourced:
      return new Sourced(buildValue(payload), doubles[payload + 1], doubles[payload + 2]);
    default:
      return doubles[slot];
  }
}

export function buildArray(record: number, length: number): unknown[] {
  if (length === 0) return [];
  if (length === 1) return [buildValue(record)];
  if (length === 2) return [buildValue(record), buildValue(record + 1)];
  const array = blankValues(length);
  for (let i = 0; i < length; i++) array[i] = buildValue(record + i);
  return array;
}

function buildInts(record: number, length: number): number[] {
  const at = 2 * record;
  if (length === 1) return [words[at]];
  if (length === 2) return [words[at], words[at + 2]];
  if (length === 3) return [words[at], words[at + 2], words[at + 4]];
  if (length === 4) return [words[at], words[at + 2], words[at + 4], words[at + 6]];
  const array = blankInts(length);
  for (let i = 0; i < length; i++) array[i] = words[at + 2 * i];
  return array;
}

function buildFloats(at: number, length: number): number[] {
  if (length === 2) return [doubles[at], doubles[at + 1]];
  if (length === 3) return [doubles[at], doubles[at + 1], doubles[at + 2]];
  if (length === 4) return [doubles[at], doubles[at + 1], doubles[at + 2], doubles[at + 3]];
  const array = blankFloats(length);
  for (let i = 0; i < length; i++) array[i] = doubles[at + i];
  return array;
}

function buildListed(record: number, size: number): unknown {
  const members = buildArray(record, size);
  if (!current.hasObjectPolicy) return makeObject(members);
  const object = new OpenObject();
  object.add(members, (index) => holdsPrototypeKey(record + index));
  return object.finish();
}

/** The scanner keeps that key out of shapes. */
export function holdsPrototypeKey(slot: number): boolean {
  const head = words[2 * slot + 1];
  if (head >> 16 !== Slot.Listed) return false;
  const record = words[2 * slot];
  for (let key = record; key < record + (head & 0xffff); key += 2) {
    if (buildValue(key) === 'prototype') return true;
  }
  return false;
}

/** No shape has a key that `proto_keys` would remove, so this is about hooks alone. */
function buildShapedByPolicy(record: number, shape: Shape): unknown {
  if (!wantsPairs()) return applyObjectHook(buildShaped(record, shape));
  const { keys } = shape;
  const pairs = blankValues(keys.length);
  for (let i = 0; i < keys.length; i++) pairs[i] = [`${keys[i]}`, buildValue(record + i)];
  return applyObjectHook(pairs);
}

function buildShaped(record: number, shape: Shape): Members {
  const { compiled } = shape;
  return compiled === undefined ? buildByLoop(record, shape) : compiled(record);
}

const specialise = specialiser(buildValue);

/** How every shape is built at first, and the plain twin of the compiled builders. */
function buildByLoop(record: number, shape: Shape): Members {
  const { keys } = shape;
  const object = shape.newBlank();
  specialise(shape, record);
  for (let i = 0; i < keys.length; i++) {
    const value = buildValue(record + i);
    if (value !== null) object[keys[i]] = value;
  }
  return object;
}
