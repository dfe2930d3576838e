type StandInFor = (exact: bigint, holder: object, key: PropertyKey) => number | string;

/**
 * Shows a member with stand-ins in place of its BigInts, and leaves those in it. A copy would run
 * getters that ajv does not ask for, and lose what it coerces elsewhere.
 */
export function viewOf(holder: object, name: PropertyKey, standInFor: StandInFor): unknown {
  const value: unknown = Reflect.get(holder, name);
  if (typeof value === 'bigint') return standInFor(value, holder, name);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const isArray = Array.isArray(value);
  // A proxy of the object itself would have to report frozen members as they are.
  const blank = isArray ? [] : Object.create(Object.getPrototypeOf(value));
  return new Proxy(blank, {
    get: (_, key) => viewOf(value, key, standInFor),
    set(_, key, coerced) {
      // A container would be a view, which must not get into the value.
      const current: unknown = Reflect.get(value, key);
      const isLeft = typeof current === 'bigint' || (typeof current === 'object' && current);
      return isLeft ? true : Reflect.set(value, key, coerced);
    },
    deleteProperty: (_, key) => Reflect.deleteProperty(value, key),
    has: (_, key) => Reflect.has(value, key),
    ownKeys: () => Reflect.ownKeys(value),
    getOwnPropertyDescriptor(_, key) {
      if (isArray && key === 'length') return { value: value.length, writable: true };
      const property = Reflect.getOwnPropertyDescriptor(value, key);
      return property && { ...property, configurable: true };
    },
  });
}
