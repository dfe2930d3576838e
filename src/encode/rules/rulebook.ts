// Decides what a value is to be written as. All hooks are called from here, and walkers read nothing
// of a value but its keys, length and members. So user code runs alike, whichever walker asks.
// `plain.ts` tells the direct writer which values need no asking.
import * as host from '../../host/index.js';
import { type FloatMarker, RawMarker, asMarker } from '../../markers.js';
import type { EncodeSettings } from '../../options/encode.js';
import type { Context, Form, Key, Keys, Refusal, Sequence } from './forms.js';
import { ITS_ITEMS, Kind, refusal, unsupported } from './forms.js';
import { UNUSUAL, glanceAt } from './glance.js';
import { isAsyncIterable, isIterable, isPlain, isRawJSON, isStreamOrIterator } from './kinds.js';
import { isInstanceOf, nameOf, tagOf, unbox } from './kinds.js';
import { formOfBytes, formOfFloat, formOfHookText, formOfPrimitive, formOfRaw } from './leaves.js';
import { formOfMap } from './maps.js';

interface Hooked {
  toJSON?: unknown;
  toDict?: unknown;
  __json__?: unknown;
}

const kinds = host.kinds;
const ORDINARY = '[object Object]';
/** How many times in a row hooks may replace one value. */
const LONGEST_HOOK_CHAIN = 1000;

export function formOf(value: unknown, key: Key, context: Context): Form {
  const { settings } = context;
  if (typeof value === 'object' && value !== null)
    return formAfterGlance(value, glanceAt(value, settings.isDropIn), key, context);
  if (settings.isDropIn) {
    const mayHaveToJSON = typeof value === 'function' || typeof value === 'bigint';
    return formByEcmascript(
      value,
      mayHaveToJSON ? (value as Hooked).toJSON : undefined,
      key,
      context,
    );
  }
  if (typeof value !== 'function') return formOfPrimitive(value, settings);
  return formByHooks(converted(value, key), key, context, false);
}

/** Goes on with an object, given what `glanceAt` gave. */
export function formAfterGlance(value: object, toJSON: unknown, key: Key, context: Context): Form {
  const { settings } = context;
  if (settings.isDropIn) return formByEcmascript(value, toJSON, key, context);
  if (toJSON === UNUSUAL || (!hasPlainLiterals(settings) && isClaimedByOption(value, settings)))
    return formByHooks(value, key, context, true);
  if (typeof toJSON === 'function')
    return formByHooks(Reflect.apply(toJSON, value, [`${key}`]), key, context, false);
  return Array.isArray(value) ? ITS_ITEMS : formOfLiteral(value, Object.keys(value), key, context);
}

/** Goes on with a literal that has no `toJSON`, given its keys. */
export function formOfLiteral(value: object, keys: string[], key: Key, context: Context): Form {
  return keys.length > 0 || !hidesItsData(value) ? keys : formByHooks(value, key, context, false);
}

/**
 * Whether every array without `toJSON` is its items, and every such literal with keys its members,
 * so that a walker need not ask. A new rule for one of those belongs in here too.
 */
export function hasPlainLiterals(settings: EncodeSettings): boolean {
  return !settings.isDropIn && settings.passthrough === undefined && !settings.iterablesAsArrays;
}

function isClaimedByOption(value: object, settings: EncodeSettings): boolean {
  if (isPassedThrough(value, settings)) return true;
  if (!settings.iterablesAsArrays || Array.isArray(value)) return false;
  return isIterable(value) || isAsyncIterable(value);
}

export function isPassedThrough(value: object, { passthrough }: EncodeSettings): boolean {
  return passthrough !== undefined && passthrough.some((type) => isInstanceOf(value, type));
}

/** What `toJSON` makes of a value, if it has one. */
function converted(value: object, key: Key): unknown {
  const { toJSON } = value as Hooked;
  return typeof toJSON === 'function' ? Reflect.apply(toJSON, value, [`${key}`]) : value;
}

/** Follows hooks until there is something to write. What `toJSON` made is not asked for its own. */
function formByHooks(value: unknown, key: Key, context: Context, asksToJSON: boolean): Form {
  const { settings } = context;
  const { fallback } = settings;
  for (let turn = 0; turn < LONGEST_HOOK_CHAIN; turn++) {
    if (typeof value !== 'object' || value === null) return formOfPrimitive(value, settings);
    const object: Hooked = value;
    const goesFirstToDefault = fallback !== undefined && isPassedThrough(object, settings);
    if (goesFirstToDefault && (value = fallback(object)) !== object) {
      asksToJSON = true;
      continue;
    }
    const marker = asMarker(object);
    if (marker !== undefined) return formOfMarker(marker, settings);
    const isBytes = ArrayBuffer.isView(object) && kinds.isUint8Array(object);
    if (isBytes && !settings.rejectsBytes) return formOfBytes(object);

    const isInstance = !Array.isArray(object) && !isPlain(object);
    if (isInstance && !isBytes) {
      const { toDict } = object;
      if (typeof toDict === 'function' && (value = toDict.call(object)) !== object) continue;
      const { __json__: toText } = object;
      if (typeof toText === 'function') return formOfHookText(toText.call(object), settings);
    }
    // A Date that is not asked would be `{}`.
    if (!isBytes && (asksToJSON || (isInstance && kinds.isDate(object)))) {
      asksToJSON = false;
      if ((value = converted(object, key)) !== object) continue;
    }

    if (!isBytes) {
      if (Array.isArray(object)) return { kind: Kind.Array, value: object };
      if (!isInstance && isRawJSON(object)) return formOfRaw(object.rawJSON, settings);
      if (tagOf(object) !== ORDINARY) {
        if (kinds.isMap(object)) return formOfMap(object, context);
        if (kinds.isSet(object)) return formOfSet(object);
        if (kinds.isTypedArray(object)) return { kind: Kind.TypedArray, value: object };
        if (kinds.isBoxedPrimitive(object)) return formOfPrimitive(unbox(object), settings);
      }
      const sequence = settings.iterablesAsArrays ? sequenceOf(object, context) : undefined;
      if (sequence !== undefined && !isWrappedCollection(object)) return sequence;
    }

    const mayUseDefault = fallback !== undefined && !goesFirstToDefault;
    const needsDefault = mayUseDefault && (isInstance || isBytes || !keysOfData(object, settings));
    if (needsDefault && (value = fallback(object)) !== object) {
      asksToJSON = true;
      continue;
    }
    const keys = isBytes ? undefined : keysOfData(object, settings, isInstance);
    return keys ? { kind: Kind.Object, value: object, keys } : lastResort(object, context);
  }
  const msg = `Hooks have replaced the value ${LONGEST_HOOK_CHAIN} times, and still gave nothing to write`;
  return refusal('ERR_UJSON_DEPTH', msg);
}

function formOfMarker(marker: RawMarker | FloatMarker, settings: EncodeSettings): Form {
  if (marker instanceof RawMarker) return formOfRaw(marker.text, settings);
  return formOfFloat(marker.value, settings);
}

function formOfSet(set: Set<unknown>): Form {
  return { kind: Kind.Set, value: set, items: Array.from(set) };
}

/** The way to take an object's items, if it has one that this call can use. */
export function sequenceOf(
  value: object,
  { destination: { canWait } }: Context,
): Sequence | undefined {
  if (canWait && isAsyncIterable(value)) return { kind: Kind.AsyncIterable, value };
  return isIterable(value) ? { kind: Kind.Iterable, value } : undefined;
}

/** An object's keys, unless its members would say nothing of what it holds. */
function keysOfData(value: object, settings: EncodeSettings, isInstance = false): Keys | undefined {
  if (settings.iterablesAsArrays && isAsyncIterable(value)) return undefined;
  if (isInstance && isStreamOrIterator(value)) return undefined;
  const isSpecial = tagOf(value) !== ORDINARY;
  if (isSpecial && (kinds.isRegExp(value) || kinds.isNativeError(value) || kinds.isDate(value)))
    return undefined;
  const keys = Object.keys(value);
  if (keys.length > 0) return keys;
  // Behind a proxy, these two are known only by their prototypes.
  if (value instanceof RegExp || value instanceof Error) return undefined;
  return hidesItsData(value) ? undefined : keys;
}

/** For an object without keys: whether it is something more than `{}`. */
function hidesItsData(value: object): boolean {
  const isTagged = tagOf(value) !== ORDINARY && Symbol.toStringTag in value;
  return isTagged || isIterable(value) || isAsyncIterable(value);
}

/** Says that it is a Map or a Set without being one, as a proxy of one does. */
function isWrappedCollection(value: object): boolean {
  const tag = tagOf(value);
  return tag === '[object Map]' || tag === '[object Set]';
}

/** For an object that has no data in its members, and that `default` has not replaced. */
function lastResort(value: object, context: Context): Form {
  if (!isWrappedCollection(value)) return refusalOf(value, context);
  const collection = value as Map<unknown, unknown> & Set<unknown>;
  try {
    // A reactive proxy has working methods. Under a bare one, the built-in methods throw.
    collection.keys();
  } catch (error) {
    if ((error as Error | undefined)?.name !== 'TypeError') throw error;
    return unsupported(
      `This ${nameOf(value)} is behind a proxy that does not pass on its methods: write the proxy's target, or convert it in default`,
    );
  }
  return tagOf(value) === '[object Map]' ? formOfMap(collection, context) : formOfSet(collection);
}

function refusalOf(value: object, { destination: { canWait } }: Context): Refusal {
  let cure = 'convert it in default';
  if (kinds.isUint8Array(value)) cure = `write it as text with reject_bytes: false, or ${cure}`;
  else if (isIterable(value) || (canWait && isAsyncIterable(value)))
    cure = `write its items with iterable_as_array, or ${cure}`;
  else if (isAsyncIterable(value))
    cure = `write its items with dumpAsync and iterable_as_array, or ${cure}`;
  return unsupported(`${nameOf(value)} has no JSON form: ${cure}`);
}

/** ECMA-262's SerializeJSONProperty, for `stringify`. A raw marker fares as `JSON.rawJSON` does. */
function formByEcmascript(source: unknown, toJSON: unknown, key: Key, context: Context): Form {
  const { settings } = context;
  const { replacer } = settings;
  let value = source;
  let mayBeMarker = replacer !== undefined;
  if (typeof toJSON === 'function') {
    mayBeMarker = true;
    const isRaw = typeof value === 'object' && markerUnseen(value as object) instanceof RawMarker;
    if (!isRaw) value = Reflect.apply(toJSON, value, [`${key}`]);
  }
  if (replacer !== undefined)
    value = Reflect.apply(replacer, context.holder ?? { '': source }, [`${key}`, value]);

  if (typeof value !== 'object' || value === null) return formOfPrimitive(value, settings);
  if (Array.isArray(value)) return value === source ? ITS_ITEMS : { kind: Kind.Array, value };
  const marker = mayBeMarker ? markerUnseen(value) : undefined;
  if (marker !== undefined) return formOfMarker(marker, settings);
  if (kinds.isBoxedPrimitive(value) && !kinds.isSymbolObject(value))
    return formOfPrimitive(unbox(value), settings);
  if (isRawJSON(value)) return formOfRaw(value.rawJSON, settings);
  return { kind: Kind.Object, value, keys: settings.propertyList };
}

/** The built-in would not ask a proxy for its prototype. */
function markerUnseen(value: object): RawMarker | FloatMarker | undefined {
  return kinds.isProxy(value) ? undefined : asMarker(value);
}
