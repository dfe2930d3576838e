import * as host from '../host/index.js';

type Container = Record<string, unknown>;

/** What counts as the same data. */
export interface Equality {
  keyOrderMatters: boolean;
  sameLeaf(a: unknown, b: unknown): boolean;
}

/** Two values that stand in the same place. The pointer is spelled only for the pair that differs. */
interface Pair {
  a: unknown;
  b: unknown;
  key: string;
  parent?: Pair;
}

const ABSENT = Symbol('absent');

/** An array, or a plain object of any realm. Some parsers give objects with no prototype. */
function isContainer(value: unknown): value is Container {
  if (typeof value !== 'object' || value === null) return false;
  if (Array.isArray(value)) return true;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function pointerTo(pair: Pair): string {
  let pointer = '';
  for (let step = pair; step.parent; step = step.parent) {
    pointer = `/${step.key.replaceAll('~', '~0').replaceAll('/', '~1')}${pointer}`;
  }
  return pointer;
}

/** The members of both containers, paired by key. Keys out of order pair with nothing. */
function pairMembers(a: Container, b: Container, parent: Pair, keyOrderMatters: boolean): Pair[] {
  const member = (holder: Container, key: string) =>
    Object.hasOwn(holder, key) ? holder[key] : ABSENT;
  const keysOfB = Object.keys(b);
  const sharedKeys = keysOfB.filter((key) => Object.hasOwn(a, key));
  let shared = 0;
  const pairs = Object.keys(a).map((key): Pair => {
    const moved = Object.hasOwn(b, key) && sharedKeys[shared++] !== key;
    return { a: a[key], b: moved && keyOrderMatters ? ABSENT : member(b, key), key, parent };
  });
  const added = keysOfB.filter((key) => !Object.hasOwn(a, key));
  return pairs.concat(added.map((key) => ({ a: ABSENT, b: b[key], key, parent })));
}

/** The JSON Pointer of the first place where `a` and `b` differ. It takes any depth, and cycles. */
export function firstDifferingPath(a: unknown, b: unknown, equality: Equality): string | undefined {
  const met = new Map<object, Set<object>>();
  const pending: Pair[] = [{ a, b, key: '' }];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    if (!isContainer(pair.a) || !isContainer(pair.b)) {
      if (!equality.sameLeaf(pair.a, pair.b)) return pointerTo(pair);
      continue;
    }
    if (Array.isArray(pair.a) !== Array.isArray(pair.b)) return pointerTo(pair);
    const partners = met.get(pair.a) ?? new Set();
    if (partners.has(pair.b)) continue;
    met.set(pair.a, partners.add(pair.b));
    const members = pairMembers(pair.a, pair.b, pair, equality.keyOrderMatters);
    for (const member of members.toReversed()) pending.push(member);
  }
  return undefined;
}

/** Leaves of decoded values. `1` and `1n` differ, since the code that receives them can tell. */
export const sameValue: Equality['sameLeaf'] = (a, b) => Object.is(a, b) || host.isDeepEqual(a, b);

/** Copies the containers and bytes in `value`, so that its owner may go on to change it. */
export function snapshot(value: unknown): unknown {
  if (host.kinds.isUint8Array(value)) {
    const copy = host.bytes.allocate(value.length);
    if (copy.length > 0) copy.set(value);
    return copy;
  }
  const copies = new Map<Container, object>();
  const copyOf = (item: unknown) => {
    if (!isContainer(item)) return item;
    if (!copies.has(item)) {
      copies.set(item, Array.isArray(item) ? [] : Object.create(Object.getPrototypeOf(item)));
    }
    return copies.get(item);
  };
  const root = copyOf(value);
  // A Map's iterator also visits what is added on the way.
  for (const [original, copy] of copies) {
    for (const key of Object.keys(original)) {
      const attributes = { writable: true, enumerable: true, configurable: true };
      Object.defineProperty(copy, key, { value: copyOf(original[key]), ...attributes });
    }
  }
  return root;
}
