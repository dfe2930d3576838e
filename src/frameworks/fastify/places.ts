// Finds values in parsed data, so that they can be found again after ajv has coerced them.

export type Members = Record<string | number, unknown>;

/**
 * ajv may wrap a value in an array, or take it out of an array of one. So `holder[key]` is the
 * value or such an array around it, and `holder` is never one.
 */
export interface Place {
  readonly holder: Members;
  readonly key: string | number;
  readonly value: unknown;
}

/** Where the value of a place is now. */
export function innermost({ holder, key }: Place): [Members, string | number] {
  for (let value = holder[key]; isArrayOfOne(value); value = value[0]) {
    holder = value as unknown as Members;
    key = 0;
  }
  return [holder, key];
}

function isArrayOfOne(value: unknown): value is [unknown] {
  return Array.isArray(value) && value.length === 1;
}

/** Leaves out streams, Buffers and the like, which other parsers may put in a body. */
function isData(value: object): boolean {
  if (Array.isArray(value)) return true;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The primitives under `root` that are wanted. A body may have any depth, or be circular. */
export function findPlaces(root: Members, isWanted: (value: unknown) => boolean): Place[] {
  const places: Place[] = [];
  const pending = [root];
  const seen = new Set<object>();

  function visit(holder: Members, key: string | number): void {
    let value = holder[key];
    while (typeof value === 'object' && value !== null) {
      if (seen.has(value) || !isData(value)) return;
      seen.add(value);
      if (!isArrayOfOne(value)) return void pending.push(value as Members);
      value = value[0];
    }
    if (isWanted(value)) places.push({ holder, key, value });
  }

  for (let holder = pending.pop(); holder !== undefined; holder = pending.pop()) {
    if (Array.isArray(holder)) for (let i = 0; i < holder.length; i++) visit(holder, i);
    else for (const key in holder) visit(holder, key);
  }
  return places;
}
