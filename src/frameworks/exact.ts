// `JSON.stringify` with exact BigInts, and with the built-in's own error for a circle.
import { type Replacer, stringify } from '../../index.js';

export function stringifyExactly(
  value: unknown,
  replacer?: Replacer,
  spaces?: string | number,
): string | undefined {
  try {
    return stringify(value, replacer, spaces);
  } catch (error) {
    const { code, path } = Object(error) as { code?: unknown; path?: unknown };
    if (code === 'ERR_UJSON_CYCLE' && typeof path === 'string') {
      JSON.stringify(outlineAlong(path, value));
    }
    throw error;
  }
}

/**
 * A copy of nothing but the containers on a JSON Pointer. The frameworks show a client the message
 * of a failed reply, and this gets the built-in's without running a getter or `toJSON` again.
 */
function outlineAlong(pointer: string, root: unknown): unknown {
  const copies = new Map<unknown, object>();
  const copyOf = (value: object): object => {
    const copy =
      copies.get(value) ??
      Object.defineProperty(
        Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value)),
        'toJSON',
        { value: undefined, configurable: true },
      );
    copies.set(value, copy);
    return copy;
  };
  let holder = root as object;
  for (const token of pointer.split('/').slice(1)) {
    const key = token.replaceAll('~1', '/').replaceAll('~0', '~');
    const member: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value;
    if (typeof member !== 'object' || member === null) return undefined;
    const property = { value: copyOf(member), enumerable: true, configurable: true };
    Object.defineProperty(copyOf(holder), key, property);
    holder = member;
  }
  return copies.get(root);
}
