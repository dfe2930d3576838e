// Arrays and objects, by loops that can pause after any member. Hot ones get compiled walkers.
import type { Members } from '../bare.js';
import { toLength } from '../length.js';
import { Entry, Literal } from '../tape.js';
import { Heat, warmShape, warmSite } from './heat.js';
import type { Plan, Site } from './plan.js';
import { refuseLoneSurrogate, writeFloat, writePrimitive } from './primitives.js';
import { writeMember } from './rules.js';
import { Cursor, put } from './tape.js';
import type { Frame, Walk } from './walk.js';

const IS_ARRAY = 0;
const IS_OBJECT = 1;

export abstract class ContainerFrame implements Frame {
  parent: Frame | undefined;
  /** The member to write next. */
  next = 0;
  abstract readonly key: string | number;
  /** The plan that its sites belong to. The walk's may be replaced while it is paused. */
  protected readonly plan: Plan;

  constructor(
    walk: Walk,
    private readonly container: object,
    protected readonly depth: number,
    private readonly kind: typeof IS_ARRAY | typeof IS_OBJECT,
  ) {
    this.plan = walk.plan;
  }

  /** The container has been entered. */
  open(walk: Walk, keyId: number, at: number): number {
    at = put(at, Entry.Open, keyId, this.kind);
    return this.depth < walk.deepest ? this.resume(walk, at) : walk.pause(this, at);
  }

  resume(walk: Walk, at: number): number {
    at = this.writeRest(walk, at);
    if (at === Cursor.Paused) return at;
    walk.leave(this.container, this.depth);
    return put(at, Entry.Close, 0, this.kind);
  }

  protected abstract writeRest(walk: Walk, at: number): number;
}

export class ArrayFrame extends ContainerFrame {
  /** `container` is the array itself, or the Set that it was made from. */
  constructor(
    walk: Walk,
    container: object,
    private readonly items: unknown[],
    private readonly length: number,
    private readonly site: Site,
    depth: number,
  ) {
    super(walk, container, depth, IS_ARRAY);
  }

  get key(): number {
    return this.next - 1;
  }

  protected writeRest(walk: Walk, at: number): number {
    const { items, length, depth } = this;
    const site = this.plan === walk.plan ? this.site : walk.plan.root;
    const inner = walk.plan.inside(site, depth);
    // As unsigned, `Paused` is past any room.
    while (this.next < length && at >>> 0 < walk.room) {
      // A compiled walker leaves a frame of its own, which is only as good at a shallow depth.
      if (site.itemsWalker !== undefined && depth < walk.deepest && length < 2 ** 31) {
        return site.itemsWalker(walk, items, this.next, length, site, at, depth);
      }
      if ((site.heat += Heat.OfMemberInFrame) >= Heat.Hot) warmSite(walk.plan, site, inner);
      const index = this.next++;
      // With `items[index]` here, the engine would convert arrays of doubles to boxed ones.
      const end = writeMember(walk, items, Reflect.get(items, index), index, inner, at, depth + 1);
      at = end === at ? put(at, Entry.Literal, 0, Literal.Null) : end;
    }
    return this.next < length || at === Cursor.Paused ? walk.pause(this, at) : at;
  }
}

class TypedArrayFrame extends ContainerFrame {
  private readonly holdsFloats: boolean;
  private readonly length: number;

  constructor(
    walk: Walk,
    private readonly items: NodeJS.TypedArray,
    depth: number,
  ) {
    super(walk, items, depth, IS_ARRAY);
    this.holdsFloats = items[Symbol.toStringTag].startsWith('Float');
    this.length = items.length;
  }

  get key(): number {
    return this.next - 1;
  }

  protected writeRest(walk: Walk, at: number): number {
    const { items, length, holdsFloats } = this;
    while (this.next < length && at >>> 0 < walk.room) {
      // The array may have shrunk while the walk was paused.
      const item = items[this.next++] ?? null;
      if (holdsFloats && typeof item === 'number') at = writeFloat(walk, item, 0, at);
      else at = writePrimitive(walk, item, walk.plan.root, at);
    }
    return this.next < length || at === Cursor.Paused ? walk.pause(this, at) : at;
  }
}

export class MembersFrame extends ContainerFrame {
  /** Keys have ids if there are `sites` for them. A Map gives its `values` in place of properties. */
  constructor(
    walk: Walk,
    private readonly object: object,
    private readonly keys: readonly string[],
    private readonly sites: readonly Site[] | Site,
    private readonly values: readonly unknown[] | undefined,
    depth: number,
  ) {
    super(walk, object, depth, IS_OBJECT);
  }

  get key(): string {
    return this.keys[this.next - 1];
  }

  protected writeRest(walk: Walk, at: number): number {
    const { object, keys, values } = this;
    const sites = this.plan === walk.plan ? this.sites : walk.plan.root;
    const depth = this.depth + 1;
    while (this.next < keys.length && at >>> 0 < walk.room) {
      const index = this.next++;
      const key = keys[index];
      const value = values === undefined ? (object as Members)[key] : values[index];
      if (Array.isArray(sites)) at = writeMember(walk, object, value, key, sites[index], at, depth);
      else at = writeWithKey(walk, object, value, key, sites as Site, at, depth);
    }
    return this.next < keys.length || at === Cursor.Paused ? walk.pause(this, at) : at;
  }
}

export function writeWithKey(
  walk: Walk,
  holder: object,
  value: unknown,
  key: string,
  site: Site,
  at: number,
  depth: number,
): number {
  if (walk.settings.isCanonical && !key.isWellFormed()) return refuseLoneSurrogate(walk);
  const { text } = walk;
  const start = walk.putText(at, Entry.TextKey, 0, key);
  const end = writeMember(walk, holder, value, key, site, start, depth);
  if (end !== start) return end;
  // Only now is it known that the member is left out.
  walk.text = text;
  return at;
}

export function writeArray(
  walk: Walk,
  array: unknown[],
  site: Site,
  at: number,
  depth: number,
): number {
  if (!walk.enter(array, depth)) return Cursor.Paused;
  if (site.arrayWalker !== undefined) site.walker = site.arrayWalker;
  else if ((site.heat += Heat.OfFrame) >= Heat.Hot)
    warmSite(walk.plan, site, walk.plan.inside(site, depth));
  return openArray(walk, array, array.length, site, at, depth);
}

/** Goes on with an array that has been entered, and whose length has been read. */
export function openArray(
  walk: Walk,
  array: unknown[],
  length: unknown,
  site: Site,
  at: number,
  depth: number,
): number {
  const count = typeof length === 'number' && length >>> 0 === length ? length : toLength(length);
  return new ArrayFrame(walk, array, array, count, site, depth).open(walk, site.keyId, at);
}

/** For a loop of its own that has reached item `next`. */
export function pauseArray(
  walk: Walk,
  array: unknown[],
  next: number,
  length: number,
  site: Site,
  at: number,
  depth: number,
): number {
  const frame = new ArrayFrame(walk, array, array, length, site, depth);
  frame.next = next;
  return walk.pause(frame, at);
}

export function writeCollection(
  walk: Walk,
  collection: Set<unknown> | NodeJS.TypedArray,
  site: Site,
  at: number,
  depth: number,
): number {
  if (!walk.enter(collection, depth)) return Cursor.Paused;
  if (ArrayBuffer.isView(collection))
    return new TypedArrayFrame(walk, collection, depth).open(walk, site.keyId, at);
  const items = Array.from(collection);
  return new ArrayFrame(walk, collection, items, items.length, site, depth).open(
    walk,
    site.keyId,
    at,
  );
}

/** ECMA-262's SerializeJSONObject, which looks for a cycle before it asks for keys. */
export function writeMembers(
  walk: Walk,
  object: object,
  site: Site,
  at: number,
  depth: number,
): number {
  if (!walk.enter(object, depth)) return Cursor.Paused;
  const keys = walk.settings.propertyList ?? Object.keys(object);
  return openObject(walk, object, keys, site, at, depth, true);
}

/** `isTypical` says that the site's next object may well pass a compiled walker's own checks. */
export function writeObjectWith(
  walk: Walk,
  object: object,
  keys: readonly string[],
  site: Site,
  at: number,
  depth: number,
  isTypical: boolean,
): number {
  if (!walk.enter(object, depth)) return Cursor.Paused;
  return openObject(walk, object, keys, site, at, depth, isTypical);
}

function openObject(
  walk: Walk,
  object: object,
  keys: readonly string[],
  site: Site,
  at: number,
  depth: number,
  isTypical: boolean,
): number {
  const { plan } = walk;
  if (keys.length === 0) {
    walk.leave(object, depth);
    return put(at, Entry.Literal, site.keyId, Literal.EmptyObject);
  }
  const shape = plan.shapeAt(site, keys);
  if (shape === undefined) {
    const frame = new MembersFrame(
      walk,
      object,
      plan.inOrder(keys),
      plan.inside(site, depth),
      undefined,
      depth,
    );
    return frame.open(walk, site.keyId, at);
  }
  if (shape.walker === undefined && (shape.heat += Heat.OfFrame) >= Heat.Hot)
    warmShape(plan, shape);
  const { walker } = shape;
  if (walker === undefined || depth >= walk.deepest || at >= walk.room) {
    return new MembersFrame(walk, object, shape.keys, shape.sites, undefined, depth).open(
      walk,
      site.keyId,
      at,
    );
  }
  if (isTypical) site.walker = walker;
  return walker(walk, object, '', site, at, depth, true);
}
