// Makes arrays of a known length. They are cut from a stock, since `new Array(n)` gives a holey
// one, which is slower to use and whose assignments a setter on the prototype would catch.

/** Keeps V8's elements kind of `seed`, which saves a conversion later. */
function stock<T>(seed: T[]): (length: number) => T[] {
  let items = seed;
  return (length) => {
    while (items.length < length) items = items.concat(items);
    return items.slice(0, length);
  };
}

export const blankInts = stock([0]);
export const blankFloats = stock([0.5]);
export const blankValues = stock<unknown>([null]);
