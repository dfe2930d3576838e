// ajv refuses a BigInt where a schema wants a number, skips `maximum` and its like for one where
// the schema names no type, and rounds a string of digits that it coerces. So it is shown a Number
// in place of each BigInt, and afterwards every large integer is made exact again.
import type { FastifyInstance } from 'fastify';
import { onFirstRequest } from './first-request.js';
import type { Internals } from './internals.js';
import { type Members, type Place, findPlaces, innermost } from './places.js';
import { chooseStandIns } from './stand-ins.js';

/** Where ajv puts a value at the root that it has coerced. */
interface Parent {
  parentData: Members;
  parentDataProperty: string;
}

interface AjvValidate {
  (data: unknown, parent?: Parent): unknown;
  schema: unknown;
  schemaEnv: unknown;
}

/** Each round settles at least one value, and a client must not be able to ask for many. */
const MOST_ROUNDS = 8;
const FEWEST_UNSAFE_DIGITS = 16;
const INTEGER_TEXT = /^\s*(?:[+-]?\d+|0[box][\da-f]+)\s*$/i;

export function adaptValidation(app: FastifyInstance, internals: Internals): void {
  onFirstRequest(app, internals, 'preValidation', (context, owner) => {
    for (const key of internals.validatorKeys(context)) {
      Reflect.set(context, key, adapt(Reflect.get(context, key), owner));
    }
  });
}

/** Other validators, such as Zod, have their own rules for BigInts, and get them as they are. */
function adapt(compiled: unknown, app: FastifyInstance): unknown {
  if (typeof compiled === 'object' && compiled !== null) {
    const byContentType = Object.entries(compiled);
    return Object.fromEntries(byContentType.map(([type, each]) => [type, adapt(each, app)]));
  }
  if (typeof compiled !== 'function' || !('schemaEnv' in compiled)) return compiled;
  const validate = compiled as AjvValidate;
  let bounds: Set<number> | undefined;
  const getBounds = () => (bounds ??= largeNumbersIn([validate.schema, app.getSchemas()]));
  // A proxy, since callers read `errors` from the function.
  return new Proxy(validate, {
    apply: (_target, _this, [data, parent]) => validateExactly(validate, data, parent, getBounds),
  });
}

function largeNumbersIn(schemas: unknown): Set<number> {
  const isLarge = (value: unknown) => typeof value === 'number' && isUnsafe(value);
  return new Set(findPlaces({ schemas }, isLarge).map(({ value }) => value as number));
}

function isUnsafe(value: number): boolean {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

function isAtRisk(value: unknown): boolean {
  if (typeof value !== 'string') return typeof value === 'bigint';
  return value.length >= FEWEST_UNSAFE_DIGITS && INTEGER_TEXT.test(value) && isUnsafe(+value);
}

function validateExactly(
  validate: AjvValidate,
  data: unknown,
  parent: Parent | undefined,
  getBounds: () => Set<number>,
  round = 1,
): unknown {
  const root = { data };
  const places = findPlaces(root, isAtRisk);
  if (places.length === 0) return validate(data, parent);

  const bounds = getBounds();
  const bigInts = places.map(({ value }) => value).filter((value) => typeof value === 'bigint');
  const standIns = chooseStandIns(bigInts, bounds);
  const shownAs = ({ value }: Place) => standIns.get(value as bigint) ?? Number(value);
  for (const place of places) {
    const [holder, key] = innermost(place);
    if (typeof place.value === 'bigint') holder[key] = shownAs(place);
  }

  const conclude = (verdict: () => unknown) => {
    const doubts = places.filter((place) => restore(place, shownAs(place), bounds));
    if (parent && root.data !== data) parent.parentData[parent.parentDataProperty] = root.data;
    if (doubts.length === 0 || round === MOST_ROUNDS) return verdict();
    return validateExactly(validate, root.data, parent, getBounds, round + 1);
  };
  const onReturn = (result: unknown) => conclude(() => result);
  const onThrow = (error: unknown) =>
    conclude(() => {
      throw error;
    });

  let result;
  try {
    result = validate(root.data, { parentData: root, parentDataProperty: 'data' });
  } catch (error) {
    return onThrow(error);
  }
  // A schema with `$async` answers with a promise.
  return typeof result === 'boolean'
    ? onReturn(result)
    : (result as Promise<unknown>).then(onReturn, onThrow);
}

/**
 * Puts the exact integer where ajv has left `shown`, or its text. Returns whether ajv coerced it,
 * and may judge the exact value otherwise than the one that it made.
 */
function restore(place: Place, shown: number, bounds: Set<number>): boolean {
  const original = place.value as bigint | string;
  const [holder, key] = innermost(place);
  const current = holder[key];
  if (current !== shown && current !== `${shown}`) return false;
  // ajv checks no bound of the Infinity that it made of a text, but refuses one that it is given.
  if (typeof original === 'string' && !Number.isFinite(shown)) return true;
  if (current === shown) {
    holder[key] = BigInt(original);
    return typeof original === 'string' && bounds.has(shown);
  }
  holder[key] = `${BigInt(original)}`;
  return typeof original === 'bigint' && holder[key] !== current;
}
