// Records to values, when there are no hooks. Records are shallow, so this may recurse.
import { type Members, defineMember } from '../bare.js';
import { canCompile } from '../codegen.js';
import { Slot } from '../tape.js';
import { blankFloats, blankInts, blankValues } from './arrays.js';
import { makeBigInt } from './ceilings.js';
import { compileBuilder } from './compile.js';
import { removeProtoMembers } from './drafts.js';
import { builders, trie } from './shapes.js';
import { CONSTANTS, bigInts, current, doubles, words } from './tape.js';

/** Each builder raises the bar for the next: thousands of lukewarm ones are slower than the loop. */
const USES_BEFORE_COMPILING = 48;
const USES_FOR_EACH_COMPILED = 2;
const MOST_COMPILED = 1024;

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
      return builders[size](payload, size);
    case Slot.Listed:
      return buildListed(payload, size);
    case Slot.Array:
      return buildArray(payload, size);
    case Slot.IntArray:
      return buildInts(payload, size);
    case Slot.FloatArray:
      return buildFloats(payload, size);
    case Slot.Key:
      return trie.shapes[size].key;
    case Slot.BigInt:
      return bigInts[payload];
    case Slot.Numeral:
      return makeBigInt(buildValue(payload) as string);
    default:
      return doubles[slot];
  }
}

function buildArray(record: number, length: number): unknown[] {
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

/** An object without a prototype starts as a dictionary, and nothing inherited is in the way. */
function buildListed(record: number, size: number): Members {
  const object: Members = Object.create(null);
  for (let slot = record; slot < record + size; slot += 2) {
    // Two places of assignment, so that the engine has a quick way for each kind of key.
    if (words[2 * slot + 1] === Slot.Int << 16) object[words[2 * slot]] = buildValue(slot + 1);
    else object[buildValue(slot) as string] = buildValue(slot + 1);
  }
  if (current.removesProtoKeys) removeProtoMembers(object);
  return Object.setPrototypeOf(object, Object.prototype);
}

/** The builder that every shape starts with, and the plain twin of the compiled ones. */
export function buildByLoop(record: number, id: number): Members {
  const shape = trie.shapes[id];
  const { keys } = shape;
  if (trie.compiled === MOST_COMPILED) {
    trie.refusals++;
  } else if (
    ++shape.uses >= USES_BEFORE_COMPILING + USES_FOR_EACH_COMPILED * trie.compiled &&
    canCompile()
  ) {
    trie.compiled++;
    builders[id] = compileBuilder(keys, record) ?? buildByLoop;
  }
  const object: Members = {};
  if (shape.clearedIn === current.serial || !keys.some(isInherited)) {
    shape.clearedIn = current.serial;
    for (let i = 0; i < keys.length; i++) object[keys[i]] = buildValue(record + i);
  } else {
    for (let i = 0; i < keys.length; i++) defineMember(object, keys[i], buildValue(record + i));
  }
  return object;
}

function isInherited(key: string): boolean {
  return key in Object.prototype;
}
