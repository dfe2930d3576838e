// Finds values in a document by its rules, in such a way that they can be found again after ajv
// has coerced them.
import type { Position } from './position.js';
import type { Key } from './rules.js';

export type Members = Record<Key, unknown>;

/**
 * ajv may wrap a value in an array, or take it out of an array of one. So `holder[key]` is the
 * value or such arrays around it, and `holder` is not one.
 *
 * This is a class because V8 may put the objects of a literal straight into its old space. From
 * there they would keep each body alive until a full collection.
 */
export class Place {
  readonly depth: number;

  constructor(
    readonly holder: Members,
    readonly key: Key,
    readonly value: unknown,
    readonly position: Position,
    /** How many arrays of one were around the value when it was found. */
    readonly wrappers: number,
    /** The position of `holder[key]`, which has none of the rules for what ajv may make of it. */
    readonly outermost: Position,
    /** The place of `holder`. */
    readonly parent: Place | undefined,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }
}

/** Holds a whole document, so that it has a place like any other value. */
export type Root = { data: unknown };

/** Each `type` in a schema can take off one array, and no schema has this many in a row. */
const MOST_WRAPPERS = 64;
/** Ends a walk that follows a recursive schema round a circular value. ajv gives up far earlier. */
const DEEPEST = 100_000;

/** The object or array that holds the value of a place now, and its key there. */
export function slotOf({ holder, key }: Place): [Members, Key] {
  for (let i = 0; i < MOST_WRAPPERS && isArrayOfOne(holder[key]); i++) {
    holder = holder[key] as Members;
    key = 0;
  }
  return [holder, key];
}

export function valueAt(place: Place): unknown {
  const value = place.holder[place.key];
  if (!isArrayOfOne(value)) return value;
  const [holder, key] = slotOf(place);
  return holder[key];
}

export function setValueAt(place: Place, value: unknown): void {
  if (isArrayOfOne(place.holder[place.key])) {
    const [holder, key] = slotOf(place);
    holder[key] = value;
  } else {
    place.holder[place.key] = value;
  }
}

/** False for a frozen value or a getter. */
export function isWritable(place: Place): boolean {
  const [holder, key] = slotOf(place);
  return Object.getOwnPropertyDescriptor(holder, key)?.writable === true;
}

/** The holder and the key of a place in another reading of the same document. */
export function slotIn(root: Root, place: Place): [Members | undefined, Key] {
  const keys = keysTo(place);
  const last = keys.pop() as Key;
  let holder: Members | undefined = root;
  for (const key of keys) holder = holder?.[key] as Members | undefined;
  return [holder, last];
}

/** The keys that lead from the `Root` to a place. The first is `data`. */
function keysTo(place: Place): Key[] {
  const keys: Key[] = [];
  for (let at: Place | undefined = place; at !== undefined; at = at.parent) {
    keys.push(...Array<number>(at.wrappers).fill(0), at.key);
  }
  return keys.reverse();
}

/** A JSON Pointer to a place. */
export function pointerTo(place: Place): string {
  const escape = (key: Key) => `/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}`;
  return keysTo(place).slice(1).map(escape).join('');
}

function isArrayOfOne(value: unknown): value is [unknown] {
  return Array.isArray(value) && value.length === 1;
}

/** False for streams, Buffers and the like, which other parsers may put in a body. */
export function isData(value: object): boolean {
  if (Array.isArray(value)) return true;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/**
 * The values of the fields that are always BigInts, whatever they hold. With `isWanted`, also the
 * primitives that it chooses among those that any rule applies to.
 */
export function findPlaces(
  root: Root,
  position: Position,
  isWanted?: (value: unknown) => boolean,
): Place[] {
  const search = new Search(isWanted);
  search.visit(root, 'data', position, undefined);
  for (let next; (next = search.containers.pop());) search.open(next);
  return search.found;
}

class Search {
  readonly found: Place[] = [];
  /** Those that have yet to be opened. A list, since a body may be deeper than the stack. */
  readonly containers: Place[] = [];
  /** What has been opened under a rule that has no end, in case the value is circular. */
  private seen: Map<Position, Set<object>> | undefined;

  constructor(private readonly isWanted: ((value: unknown) => boolean) | undefined) {}

  visit(holder: Members, key: Key, outermost: Position, parent: Place | undefined): void {
    const { isWanted } = this;
    let position = outermost;
    let value = holder[key];
    for (let wrappers = 0; value !== undefined; wrappers++) {
      const isContainer = typeof value === 'object' && value !== null;
      if (!isContainer) position = position.ofPrimitive;
      const isFound =
        position.ranges.length > 0 ? Object.hasOwn(holder, key) : isWanted?.(value) === true;
      if (!isFound && !isContainer) return;

      const place = new Place(holder, key, value, position, wrappers, outermost, parent);
      if (isFound) this.found.push(place);
      if (!isContainer || (!isWanted && !position.leadsToField)) return;
      if (!isArrayOfOne(value) || wrappers === MOST_WRAPPERS) {
        return void this.containers.push(place);
      }
      value = value[0];
      position = position.onlyItem;
    }
  }

  open(place: Place): void {
    const container = place.value as Members;
    let { position } = place;
    if (position.hasEverything) {
      if (this.hasSeen(container, position)) return;
    } else if (place.depth > DEEPEST) {
      throw new RangeError('Maximum call stack size exceeded');
    }

    if (Array.isArray(container)) {
      if (!position.hasItems) return;
      for (let i = 0; i < container.length; i++) this.visit(container, i, position.item(i), place);
      return;
    }
    position = position.ofObject(container);
    const { names, members } = position;
    for (let i = 0; i < names.length; i++) this.visit(container, names[i], members[i], place);
    if (!position.describesOtherMembers && !(position.hasEverything && isData(container))) return;
    for (const name in container) {
      const member = position.otherMember(name);
      if (member) this.visit(container, name, member, place);
    }
  }

  private hasSeen(container: object, position: Position): boolean {
    const seen = (this.seen ??= new Map());
    const containers = seen.get(position) ?? new Set();
    seen.set(position, containers);
    return containers.size === containers.add(container).size;
  }
}
