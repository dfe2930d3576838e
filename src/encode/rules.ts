// Decides what a value is to be written as: by our rules, or for the drop-in by ECMA-262's.
import { types } from 'node:util';
import { checkValue } from '../decode/loads.js';
import { JSONDecodeError } from '../errors.js';
import { FloatMarker, RawMarker } from '../markers.js';
import { describe } from '../options/check.js';
import { writeArray, writeCollection, writeMembers, writeObjectWith } from './containers.js';
import { isOrdinary, isPlain, isRawJSON, nameOf, unbox, wouldBeEmptied } from './kinds.js';
import { writeMap } from './maps.js';
import { Seen, type Site } from './plan.js';
import { writeBytes, writeFloat, writePrimitive, writeRaw } from './primitives.js';
import type { Key, Walk } from './walk.js';

interface Hooked {
  toJSON?: unknown;
  toDict?: unknown;
  __json__?: unknown;
}

/** How many times in a row hooks may replace one value. */
const LONGEST_HOOK_CHAIN = 1000;

/** Returns the cursor, which is `at` if the value is left out, or `Cursor.Paused`. */
export function writeValue(
  walk: Walk,
  value: unknown,
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  if (typeof value === 'object' && value !== null) {
    site.seen |= Seen.Object;
    return site.walker(walk, value, key, site, at, depth);
  }
  if (mayHaveToJSON(walk, value))
    return writeConverted(walk, value, value.toJSON, key, site, at, depth);
  return writePrimitive(walk, value, site, at);
}

/** The same where there may be a replacer function, which needs the holder. */
export function writeMember(
  walk: Walk,
  holder: object,
  value: unknown,
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  const { replacer } = walk.settings;
  if (replacer === undefined) return writeValue(walk, value, key, site, at, depth);
  if (mayHaveToJSON(walk, value)) value = convert(value, value.toJSON, key);
  return writeAsItIs(walk, Reflect.apply(replacer, holder, [`${key}`, value]), site, at, depth);
}

function mayHaveToJSON(walk: Walk, value: unknown): value is Hooked {
  if (typeof value === 'object') return value !== null;
  return typeof value === 'function' || (typeof value === 'bigint' && walk.settings.isDropIn);
}

function convert(value: unknown, toJSON: unknown, key: Key): unknown {
  return typeof toJSON === 'function' ? Reflect.apply(toJSON, value, [`${key}`]) : value;
}

/** The walker for any object, and the plain twin of the shared one and the compiled ones. */
export function writeObject(
  walk: Walk,
  value: Hooked,
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  site.walker = walk.plan.firstWalker;
  if (
    walk.settings.isDropIn ||
    Array.isArray(value) ||
    Object.getPrototypeOf(value) === Object.prototype
  ) {
    return writeConverted(walk, value, value.toJSON, key, site, at, depth);
  }
  return writeByRules(walk, value, key, site, at, depth, true);
}

/** Goes on with a value whose `toJSON` property has been read. */
export function writeConverted(
  walk: Walk,
  value: unknown,
  toJSON: unknown,
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  const result = convert(value, toJSON, key);
  if (walk.settings.isDropIn) return writeAsItIs(walk, result, site, at, depth);
  if (typeof result !== 'object' || result === null) return writePrimitive(walk, result, site, at);
  if (result !== value) {
    walk.noteOrigin(value as object, result, depth);
    return writeByRules(walk, result, key, site, at, depth, false);
  }
  if (Array.isArray(result)) return writeArray(walk, result, site, at, depth);
  return writeOwnMembers(walk, result, key, site, at, depth);
}

/** The rest of ECMA-262's SerializeJSONProperty, after `toJSON` and the replacer. */
function writeAsItIs(walk: Walk, value: unknown, site: Site, at: number, depth: number): number {
  if (typeof value !== 'object' || value === null) return writePrimitive(walk, value, site, at);
  if (Array.isArray(value)) return writeArray(walk, value, site, at, depth);
  if (types.isBoxedPrimitive(value) && !types.isSymbolObject(value)) {
    return writePrimitive(walk, unbox(value), site, at);
  }
  if (isRawJSON(value)) return writeRaw(walk, value.rawJSON, site.keyId, at);
  return writeMembers(walk, value, site, at, depth);
}

/** A plain object, unless it is one like `Math`, which would lose all that it is. */
function writeOwnMembers(
  walk: Walk,
  value: object,
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  const keys = Object.keys(value);
  if (keys.length === 0 && wouldBeEmptied(value))
    return writeByRules(walk, value, key, site, at, depth, false);
  return writeObjectWith(walk, value, keys, site, at, depth, true);
}

/** Follows hooks until there is something to write. What `toJSON` made is not asked for its own. */
function writeByRules(
  walk: Walk,
  source: object,
  key: Key,
  site: Site,
  at: number,
  depth: number,
  asksToJSON: boolean,
): number {
  const { fallback, rejectsBytes } = walk.settings;
  let value: unknown = source;
  for (let turn = 0; turn < LONGEST_HOOK_CHAIN; turn++) {
    if (typeof value !== 'object' || value === null) return writePrimitive(walk, value, site, at);
    if (value instanceof RawMarker) return writeRaw(walk, value.text, site.keyId, at);
    if (value instanceof FloatMarker) return writeFloat(walk, value.value, site.keyId, at);
    if (value !== source) walk.noteOrigin(source, value, depth);

    const object: Hooked = value;
    const isBytes = ArrayBuffer.isView(object) && types.isUint8Array(object);
    if (isBytes && !rejectsBytes) return writeBytes(walk, object, site.keyId, at);
    const isArray = Array.isArray(object);
    const isInstance = !isArray && !isPlain(object);
    if (isInstance && !isBytes) {
      const { toDict } = object;
      if (typeof toDict === 'function' && (value = toDict.call(object)) !== object) continue;
      const { __json__: toText } = object;
      if (typeof toText === 'function') return writeHookText(walk, toText.call(object), site, at);
    }
    // A Date that is not asked would be `{}`.
    if (!isBytes && (asksToJSON || (isInstance && types.isDate(object)))) {
      asksToJSON = false;
      if ((value = convert(object, object.toJSON, key)) !== object) continue;
    }

    if (isArray) return writeArray(walk, object, site, at, depth);
    if (!isInstance && isRawJSON(object)) return writeRaw(walk, object.rawJSON, site.keyId, at);
    const isSpecial = !isOrdinary(object);
    if (isSpecial && !isBytes) {
      if (types.isMap(object)) return writeMap(walk, object, site, at, depth);
      if (types.isSet(object) || types.isTypedArray(object))
        return writeCollection(walk, object, site, at, depth);
      if (types.isBoxedPrimitive(object)) return writePrimitive(walk, unbox(object), site, at);
    }
    const isUnsupported = isBytes || (isSpecial && wouldBeEmptied(object));
    if (fallback && (isInstance || isUnsupported) && (value = fallback(object)) !== object) {
      asksToJSON = true;
      continue;
    }
    if (isUnsupported) return refuse(walk, object, isBytes);
    return writeObjectWith(walk, object, Object.keys(object), site, at, depth, false);
  }
  const msg = `Hooks have replaced the value ${LONGEST_HOOK_CHAIN} times, and still gave nothing to write`;
  return walk.fail('ERR_UJSON_DEPTH', msg);
}

function refuse(walk: Walk, value: object, isBytes: boolean): number {
  const cure = isBytes ? 'write it as text with reject_bytes: false, or convert it' : 'convert it';
  return walk.fail(
    'ERR_UJSON_UNSUPPORTED',
    `${nameOf(value)} has no JSON form: ${cure} in default`,
  );
}

function writeHookText(walk: Walk, result: unknown, site: Site, at: number): number {
  if (typeof result !== 'string') {
    return walk.fail(
      'ERR_UJSON_UNSUPPORTED',
      `__json__ must return a string, not ${describe(result)}`,
    );
  }
  try {
    checkValue(result);
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
    return walk.fail(
      'ERR_UJSON_UNSUPPORTED',
      `__json__ must return one JSON value. ${error.message}`,
    );
  }
  return writeRaw(walk, result, site.keyId, at);
}
