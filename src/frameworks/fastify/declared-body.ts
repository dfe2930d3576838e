// Reads a body under `exact: 'declared'`: its declared fields as BigInts, and all else as Numbers.
// A bad field is left to validation, which refuses it in its own words.
import type { FastifyRequest } from 'fastify';
import { type Members, findPlaces, setValueAt } from '../fields/places.js';
import type { Position } from '../fields/position.js';
import { Source } from '../fields/source.js';
import { type Body, type Reading, hasCode } from '../read.js';
import { readField } from './ajv/integer.js';
import { declaredBodyOf } from './validation.js';

type Read = (body: Body) => unknown;

export function declaredReader(reading: Reading, readerFor: (reading: Reading) => Read) {
  const { read } = reading;
  const withNumbers = readerFor(reading);
  const withBigInts = readerFor({ read: undefined, fields: undefined });

  return (body: Body, request: FastifyRequest): unknown => {
    const position = declaredBodyOf(request);
    if (position === undefined) return withNumbers(body);
    const source = new Source(body, read, () => true);
    // One reading will do, unless a hook could see or make a BigInt, or an integer is too long.
    if (read === undefined) {
      try {
        return convertFields(withBigInts(body), position, source, roundBigInts);
      } catch (error) {
        if (!hasCode(error, 'ERR_UJSON_INT_DIGITS')) throw error;
      }
    }
    return convertFields(withNumbers(body), position, source);
  };
}

function convertFields(
  data: unknown,
  position: Position,
  source: Source,
  roundOthers?: (root: Members) => void,
): unknown {
  const root = { data };
  const places = findPlaces(root, position);
  roundOthers?.(root);
  for (const place of places) {
    const value = source.unrounded(place);
    const field = typeof value === 'bigint' ? value : readField(place, value);
    // A `pattern` must see the zeros that a string starts with, so validation converts that one.
    if (typeof value === 'string' && value !== `${field}`) continue;
    if (typeof field === 'bigint') setValueAt(place, field);
    // Validation would take the whole Number that it has been rounded to.
    else if (Number.isNaN(value)) setValueAt(place, value);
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
