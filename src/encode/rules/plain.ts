// What the direct writer must know of the rulebook: enough to tell the values to which no rule
// applies. A new rule that reads a name, or depends on an option, belongs in here too.
import type { EncodeSettings } from '../../options/encode.js';
import { DirectRule } from '../../tape.js';
import { builtInName } from './kinds.js';

/** Under some options, user code is asked about every object. */
export const NOTHING_IS_PLAIN = -1;

/** Bits of `DirectRule`. */
export function plainRulesOf(settings: EncodeSettings): number {
  const { keyOrder, nonFinite, replacer, propertyList, passthrough } = settings;
  if ((replacer ?? propertyList ?? passthrough) !== undefined) return NOTHING_IS_PLAIN;
  return (
    (keyOrder === 'code-point' ? DirectRule.SortByCodePoint : 0) |
    (keyOrder === 'code-unit' ? DirectRule.SortByCodeUnit : 0) |
    (nonFinite === 'literal' ? DirectRule.NonFiniteAsLiteral : 0) |
    (nonFinite === 'null' ? DirectRule.NonFiniteAsNull : 0) |
    (settings.isCanonical ? DirectRule.Canonical : 0) |
    (settings.bigIntsAsStrings ? DirectRule.QuoteBigInts : 0) |
    (settings.isDropIn ? DirectRule.AskBigInts : DirectRule.AskInstances) |
    (settings.iterablesAsArrays ? DirectRule.AskLiterals : 0) |
    (settings.fallback === undefined ? 0 : DirectRule.LeaveInstances)
  );
}

/** The names and prototypes, in the order of `Known`. */
export function knownToTheRules(): readonly unknown[] {
  const { toStringTag, iterator, asyncIterator } = Symbol;
  const methods = ['toDict', '__json__', 'pipe', 'next', 'getReader', 'getWriter'] as const;
  return [
    Object.prototype,
    BigInt.prototype,
    'toJSON',
    'constructor',
    [toStringTag, iterator, asyncIterator, ...methods],
    builtInDateMethods(),
  ];
}

/** Each name that a Date's `toJSON` calls on, and its function; or none, if one has been replaced. */
function builtInDateMethods(): unknown[] {
  const methods = (['toJSON', 'toISOString', 'valueOf', Symbol.toPrimitive] as const).map(
    (name) => [name, Reflect.get(Date.prototype, name) as Function] as const,
  );
  const [toJSON, toISOString, valueOf, toPrimitive] = methods.map((method) => method[1]);
  try {
    const [date, text] = [new Date(1), '1970-01-01T00:00:00.001Z'];
    // Other built-in functions have the same names.
    const areBuiltIn =
      methods.every((method) => builtInName(method[1]) === spelled(method[0])) &&
      valueOf.call(date) === 1 &&
      toPrimitive.call(date, 'number') === 1 &&
      toISOString.call(date) === text &&
      toJSON.call(date) === text;
    return areBuiltIn ? methods.flat() : [];
  } catch {
    return [];
  }
}

function spelled(key: string | symbol): string {
  return typeof key === 'string' ? key : `[${key.description}]`;
}
