import type { KeyOrder } from '../../options/dialects.js';

export function inOrder(keys: readonly string[], order: KeyOrder): readonly string[] {
  // V8's `toSorted` assigns a lone item, which a setter on a prototype would catch.
  if (order === 'own' || keys.length < 2) return keys;
  // The two orders differ only where there are surrogates, and the built-in one is much faster.
  return order === 'code-point' && keys.some(hasSurrogate)
    ? keys.toSorted(byCodePoint)
    : keys.toSorted();
}

function hasSurrogate(key: string): boolean {
  for (let i = 0; i < key.length; i++) if ((key.charCodeAt(i) & 0xf800) === 0xd800) return true;
  return false;
}

export function byCodePoint(left: string, right: string): number {
  for (let i = 0; i < left.length && i < right.length; i++) {
    const difference = (left.codePointAt(i) as number) - (right.codePointAt(i) as number);
    if (difference !== 0) return difference;
  }
  return left.length - right.length;
}

export function byValue<T extends string | number | bigint>(left: T, right: T): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
