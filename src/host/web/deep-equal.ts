/** The part of Node's `isDeepStrictEqual` that decoded values need. A cycle is a `RangeError`. */
export function isDeepEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  const [contentsOfA, contentsOfB] = [hiddenContents(a), hiddenContents(b)];
  if (!isDeepEqual(contentsOfA, contentsOfB)) return false;
  const keys = Object.keys(a) as (keyof object)[];
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && isDeepEqual(a[key], b[key]))
  );
}

/** What an object holds beside its enumerable properties. */
function hiddenContents(value: object): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (value instanceof RegExp || value instanceof Error) return `${value}`;
  if (Array.isArray(value)) return value.length;
  const primitive: unknown = value.valueOf?.();
  return primitive === value ? undefined : primitive;
}
