// Reads a body under `exact: 'declared'`: its declared fields as BigInts, and all else as Numbers.
// A bad field is left to validation, which refuses it in its own words.
import type { FastifyRequest } from 'fastify';
import { type Members, type Root, findPlaces, setValueAt, unrounded } from '../fields/places.js';
import type { Position } from '../fields/position.js';
import { type Body, type DecodeOptions, type Reading, hasCode } from '../read.js';
import { readField } from './ajv/integer.js';
import { declaredBodyOf } from './validation.js';

type Read = (body: Body) => unknown;

const ONLY_DIGITS: DecodeOptions = {
  big_ints: 'string',
  parse_at: undefined,
  parse_int: undefined,
  parse_float: undefined,
  object_hook: undefined,
  object_pairs_hook: undefined,
};

export function declaredReader(reading: Reading, readerFor: (reading: Reading) => Read) {
  const { read, fields } = reading;
  const withNumbers = readerFor(reading);
  const withBigInts = readerFor({ read: undefined, fields: undefined });
  const withDigits = readerFor(
    read ? { read: { ...read, ...ONLY_DIGITS }, fields } : { read, fields, defaults: ONLY_DIGITS },
  );

  return (body: Body, request: FastifyRequest): unknown => {
    const position = declaredBodyOf(request);
    if (position === undefined) return withNumbers(body);
    // One reading will do, unless a hook could see or make a BigInt, or an integer is too long.
    if (read === undefined) {
      try {
        return roundOthers(withBigInts(body), position);
      } catch (error) {
        if (!hasCode(error, 'ERR_UJSON_INT_DIGITS')) throw error;
      }
    }
    return mendFields(withNumbers(body), position, () => withDigits(body));
  };
}

function roundOthers(data: unknown, position: Position): unknown {
  const root = { data };
  const places = findPlaces(root, position);
  roundBigInts(root);
  for (const place of places) {
    const field = typeof place.value === 'bigint' ? place.value : readField(place);
    if (typeof field === 'bigint') setValueAt(place, field);
  }
  return root.data;
}

/** Takes the fields that have been rounded from a second reading. */
function mendFields(data: unknown, position: Position, readDigits: () => unknown): unknown {
  const root = { data };
  let digits: Root | undefined;
  const readOnce = () => (digits ??= { data: readDigits() });
  for (const place of findPlaces(root, position)) {
    const field = readField(place, unrounded(place, readOnce));
    if (typeof field === 'bigint') setValueAt(place, field);
  }
  return root.data;
}

function roundBigInts(root: Members): void {
  const pending = [root];
  for (let holder = pending.pop(); holder !== undefined; holder = pending.pop()) {
    if (Array.isArray(holder)) {
      for (let i = 0; i < holder.length; i++) {
        const item: unknown = holder[i];
        if (typeof item === 'bigint') holder[i] = Number(item);
        else if (typeof item === 'object' && item !== null) pending.push(item as Members);
      }
    } else {
      for (const name in holder) {
        const member = holder[name];
        if (typeof member === 'bigint') holder[name] = Number(member);
        else if (typeof member === 'object' && member !== null) pending.push(member as Members);
      }
    }
  }
}
