// The first look at an object, which finds the arrays and literals: most objects are those, and no
// rule applies to them but `toJSON`. It is quick only where V8 has met few kinds of object, so
// compiled loops have a copy for each place. The two spellings must run the same user code.

/** The object needs all the rules, and its `toJSON` has not been read. */
export const UNUSUAL = Symbol('unusual');

/** Gives the object's `toJSON`, or `UNUSUAL`. */
export function glanceAt(value: object, isDropIn: boolean): unknown {
  // After `in`, V8 knows the prototype without a call into its runtime.
  const isUsual =
    isDropIn ||
    Array.isArray(value) ||
    (!('toJSON' in value) && Object.getPrototypeOf(value) === Object.prototype);
  return isUsual ? (value as { toJSON?: unknown }).toJSON : UNUSUAL;
}

/** The same as an expression, for code that has `value` and `UNUSUAL` in scope. */
export function glanceAsCode(isDropIn: boolean): string {
  if (isDropIn) return 'value.toJSON';
  const isLiteral = `!('toJSON' in value) && Object.getPrototypeOf(value) === Object.prototype`;
  return `Array.isArray(value) || (${isLiteral}) ? value.toJSON : UNUSUAL`;
}
