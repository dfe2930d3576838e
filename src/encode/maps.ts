// A Map is an object whose keys are spelled as values are.
import { describe } from '../options/check.js';
import { MembersFrame } from './containers.js';
import { writeString } from './dumps.js';
import { byCodePoint, byValue } from './key-order.js';
import type { Site } from './plan.js';
import { refuseBigInt, refuseNonFinite } from './primitives.js';
import { Cursor } from './tape.js';
import type { Walk } from './walk.js';

export function writeMap(
  walk: Walk,
  map: Map<unknown, unknown>,
  site: Site,
  at: number,
  depth: number,
): number {
  if (!walk.enter(map, depth)) return Cursor.Paused;
  const { plan, settings } = walk;
  const keys = [...map.keys()];
  let values = [...map.values()];
  let names = keys as string[];
  if (!keys.every((key) => typeof key === 'string')) {
    const wrong = keys.findIndex((key) => !isWritable(walk, key));
    if (wrong >= 0) return refuseKey(walk, keys[wrong]);
    names = keys.map((key) => spell(walk, key));
    if (settings.isCanonical && new Set(names).size < names.length) {
      return walk.fail(
        'ERR_UJSON_DUPLICATE_KEY',
        'The canonical dialect refuses a Map with two keys of one spelling',
      );
    }
  }
  if (plan.keyOrder !== 'own') {
    const order = sortedIndexes(keys, names, plan.keyOrder === 'code-point');
    [names, values] = [order.map((i) => names[i]), order.map((i) => values[i])];
  }
  return new MembersFrame(walk, map, names, plan.inside(site, depth), values, depth).open(
    walk,
    site.keyId,
    at,
  );
}

function isNumeric(key: unknown): key is number | bigint {
  return typeof key === 'number' || typeof key === 'bigint';
}

function isWritable({ settings }: Walk, key: unknown): boolean {
  if (typeof key === 'number') return Number.isFinite(key) || settings.nonFinite !== 'error';
  if (typeof key === 'bigint') return !settings.isCanonical || Number.isSafeInteger(Number(key));
  return typeof key === 'string' || typeof key === 'boolean' || key === null;
}

function refuseKey(walk: Walk, key: unknown): number {
  if (typeof key === 'number') return refuseNonFinite(walk, key);
  if (typeof key === 'bigint') return refuseBigInt(walk);
  const msg = `A Map's key must be a string, number, BigInt, boolean or null, not ${describe(key)}`;
  return walk.fail('ERR_UJSON_UNSUPPORTED', msg);
}

function spell({ settings }: Walk, key: unknown): string {
  if (typeof key !== 'number' || Number.isSafeInteger(key)) return `${key}`;
  return writeString(key, { ...settings, lines: false });
}

function sortedIndexes(keys: unknown[], names: string[], isPython: boolean): number[] {
  const indexes = keys.map((_, i) => i);
  if (isPython && keys.every(isNumeric)) return indexes.sort((a, b) => byValue(keys[a], keys[b]));
  const compare = isPython ? byCodePoint : byValue;
  return indexes.sort((a, b) => compare(names[a], names[b]));
}
