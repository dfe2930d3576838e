// A Map is an object whose keys are spelled as values are.
import { FloatMarker, asMarker } from '../../markers.js';
import { describe } from '../../options/check.js';
import { type Context, type Form, Kind, type Refusal, refusal, unsupported } from './forms.js';
import { byCodePoint, byValue } from './key-order.js';
import { formOfPrimitive } from './leaves.js';

export function formOfMap(map: Map<unknown, unknown>, context: Context): Form {
  const { keyOrder, isCanonical } = context.settings;
  const given = [...map.keys()];
  const items = [...map.values()];
  let keys = given as string[];
  if (!given.every((key) => typeof key === 'string')) {
    const names = given.map((key) => nameOfKey(key, context));
    const refused = names.find((name) => typeof name !== 'string');
    if (refused !== undefined) return refused;
    keys = names as string[];
    if (isCanonical && new Set(keys).size < keys.length) {
      const msg = 'The canonical dialect refuses a Map with two keys of one spelling';
      return refusal('ERR_UJSON_DUPLICATE_KEY', msg);
    }
  }
  if (keyOrder === 'own') return { kind: Kind.Map, value: map, keys, items };
  const order = sortedIndexes(given, keys, keyOrder === 'code-point');
  const sorted = <T>(list: T[]) => order.map((index) => list[index]);
  return { kind: Kind.Map, value: map, keys: sorted(keys), items: sorted(items) };
}

function nameOfKey(key: unknown, context: Context): string | Refusal {
  if (typeof key === 'string') return key;
  const plain = unmarked(key);
  const form = formOfPrimitive(plain, context.settings);
  if (form === undefined) {
    return unsupported(
      `A Map's key must be a string, number, BigInt, boolean or null, not ${describe(key)}`,
    );
  }
  if (typeof form === 'object' && form?.kind === Kind.Refusal) return form;
  return typeof plain === 'number' && !Number.isSafeInteger(key)
    ? context.spell(key, context.settings)
    : `${key}`;
}

function unmarked(key: unknown): unknown {
  const marker = typeof key === 'object' && key !== null ? asMarker(key) : undefined;
  return marker instanceof FloatMarker ? marker.value : key;
}

function isNumeric(key: unknown): key is number | bigint {
  return typeof key === 'number' || typeof key === 'bigint';
}

function sortedIndexes(keys: unknown[], names: string[], isPython: boolean): number[] {
  const indexes = keys.map((_, i) => i);
  const plain = keys.map(unmarked);
  if (isPython && plain.every(isNumeric))
    return indexes.sort((a, b) => byValue(plain[a], plain[b]));
  const compare = isPython ? byCodePoint : byValue;
  return indexes.sort((a, b) => compare(names[a], names[b]));
}
