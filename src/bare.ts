// Storing data where a polluted or frozen prototype can neither see nor stop it.

/** An array without a prototype, so without methods: append with `list[list.length] = item`. */
export interface BareList<T> {
  length: number;
  [index: number]: T;
}

export function bareList<T>(): BareList<T> {
  return Object.setPrototypeOf([], null);
}

export type Members = Record<string, unknown>;

/** Defines an ordinary property, and says whether that was possible. */
export function defineMember(object: object, key: string | number, value: unknown): boolean {
  const descriptor = { value, writable: true, enumerable: true, configurable: true };
  // V8 reads a descriptor quickly only while it has the usual prototype.
  if ('get' in descriptor || 'set' in descriptor) Object.setPrototypeOf(descriptor, null);
  return Reflect.defineProperty(object, key, descriptor);
}

/** Assigns where that is the same as defining, since it is much faster. */
export function putMember(object: Members, key: string | number, value: unknown): void {
  if (key in Object.prototype) defineMember(object, key, value);
  else object[key] = value;
}
