// Makes arrays of a known length. They are cut from a stock, since `new Array(n)` gives a holey
// one, which is slower to use and whose assignments a setter on the prototype would catch.

/** The arrays have V8's elements kind of `seed`, so filling them with its like converts nothing. */
function stock<T>(seed: T[]): (length: number) => T[] {
  let items = seed;
  return (length) => {
    while (items.length < length) items = items.concat(items);
    return items.slice(0, length);
  };
}

export const intArray = stock([0]);
export const floatArray = stock([0.5]);
export const valueArray = stock<unknown>([null]);

/**
 * In place of an array literal. V8 may decide to put all of a literal's arrays in its old space,
 * where each would keep its items alive until a full collection.
 */
export function arrayOf(...items: unknown[]): unknown[] {
  return items;
}
