// What the walker has learnt about values: their shapes, and a site for each place in them. It makes
// writing quicker, and has no say in what is written.
import type { KeyOrder } from '../../options/dialects.js';
import type { Items, Key, Keys } from '../rules/forms.js';
import { inOrder } from '../rules/key-order.js';
import type { Budget } from './budget.js';
import { KeyTrie } from './key-trie.js';

/** Writes an object, if it has the shape's keys. `isOpen` says that it has, and has been opened. */
export type MembersLoop = (
  walk: object,
  of: object,
  key: Key,
  at: Site,
  isOpen: boolean,
) => boolean;
/** Writes the rest of an open array, which is at least one item. */
export type ItemsLoop = (walk: object, of: Items, start: number, end: number) => boolean;

/** Makes quicker loops for what proves hot. */
export interface Specialiser {
  isAvailable(): boolean;
  forMembers(shape: Shape): MembersLoop | undefined;
  forItems(site: Site): ItemsLoop | undefined;
}

/**
 * How many members of a shape, or items at a site, are written before they get a loop. A new loop is
 * slower than the walker until V8 has optimised it, which takes tens of milliseconds.
 */
const HOT_MEMBERS = 32768;
const HOT_ITEMS = 4096;
/** Opening and closing an object costs as much as so many members. */
const MEMBERS_PER_OBJECT = 4;

/** V8 makes a dictionary of a larger object anyway. */
const MOST_KEYS = 127;
const VISITS_BEFORE_SHAPE = 3;
/** Deeper arrays and dictionaries share the root's site. */
const DEEPEST_SITE = 32;

/** A site that has found no shape so many times in a row stops looking for a while. */
const MOST_MISSES = 64;
const OBJECTS_WITHOUT_LOOKUP = 1024;
const EARLIER_SHAPES = 16;

/** Bits for the types of value that a site has held. */
export const enum Held {
  Strings = 1,
  Integers = 2,
  Doubles = 4,
  Booleans = 8,
  Nulls = 16,
  Objects = 32,
  Others = 64,
}

export function heldIn(value: unknown): Held {
  if (typeof value === 'string') return Held.Strings;
  if (typeof value === 'object') return value === null ? Held.Nulls : Held.Objects;
  if (typeof value !== 'number') return typeof value === 'boolean' ? Held.Booleans : Held.Others;
  if ((value | 0) === value && !Object.is(value, -0)) return Held.Integers;
  return Number.isFinite(value) ? Held.Doubles : Held.Doubles | Held.Others;
}

/** A sequence of keys that has been met a few times. */
export class Shape {
  loop: MembersLoop | undefined;
  private members = 0;
  private heldWhenCompiled = -1;

  /** `keys` and `sites` are in the order of writing. */
  constructor(
    readonly plan: Plan,
    readonly ownKeys: Keys,
    readonly keys: Keys,
    readonly sites: readonly Site[],
  ) {}

  hasKeys(keys: Keys): boolean {
    const { ownKeys } = this;
    if (ownKeys.length !== keys.length) return false;
    for (let i = 0; i < keys.length; i++) if (!Object.is(keys[i], ownKeys[i])) return false;
    return true;
  }

  warm(): void {
    if ((this.members += this.keys.length + MEMBERS_PER_OBJECT) < HOT_MEMBERS) return;
    this.members = 0;
    // Bits are only ever added, so the sum changes whenever one of them does.
    const held = this.sites.reduce((sum, site) => sum + site.held, 0);
    if (held === this.heldWhenCompiled || !this.plan.maySpecialise()) return;
    this.loop = this.plan.specialiser.forMembers(this);
    if (this.loop !== undefined) this.heldWhenCompiled = held;
  }
}

/** A place where values occur: under a key of a shape, or inside the containers at another site. */
export class Site {
  held = 0;
  /** For the arrays whose items are at this site. */
  itemsLoop: ItemsLoop | undefined;
  /** The loop that suited the last object here. */
  membersLoop: MembersLoop | undefined;
  private items = 0;
  private innerSite: Site | undefined;
  /** The shape of the last object here, which the next is likely to have too. */
  private shape: Shape | undefined;
  /** Earlier ones, by their number of keys. Following the trie again would miss the CPU's cache. */
  private earlierShapes: (Shape | undefined)[] | undefined;
  private misses = 0;

  constructor(
    readonly plan: Plan,
    readonly keyId: number,
  ) {}

  /** The site for the items of the arrays here, and for the values of objects without a shape. */
  inner(depth: number): Site {
    if (this.innerSite !== undefined) return this.innerSite;
    const { plan } = this;
    const isWorthIt = depth < DEEPEST_SITE && plan.budget.allowParts(1);
    return isWorthIt ? (this.innerSite = new Site(plan, 0)) : plan.root;
  }

  warm(items: number): void {
    if ((this.items += items) < HOT_ITEMS) return;
    this.items = 0;
    if (this.itemsLoop === undefined && this.plan.maySpecialise())
      this.itemsLoop = this.plan.specialiser.forItems(this);
  }

  shapeOf(keys: Keys): Shape | undefined {
    const { shape } = this;
    return shape?.hasKeys(keys) ? shape : this.otherShapeOf(keys);
  }

  private otherShapeOf(keys: Keys): Shape | undefined {
    if (++this.misses > MOST_MISSES && this.misses <= MOST_MISSES + OBJECTS_WITHOUT_LOOKUP)
      return undefined;
    const { shape } = this;
    const earlier = this.earlierShapes?.[keys.length % EARLIER_SHAPES];
    if (shape !== undefined) {
      this.earlierShapes ??= Array.from({ length: EARLIER_SHAPES });
      this.earlierShapes[shape.keys.length % EARLIER_SHAPES] = shape;
    }
    this.shape = earlier?.hasKeys(keys) ? earlier : this.plan.find(keys);
    if (this.shape !== undefined || this.misses > MOST_MISSES) this.misses = 0;
    return this.shape;
  }
}

/** The shapes and sites for one kind of settings. */
export class Plan {
  readonly root: Site = new Site(this, 0);
  private readonly trie = new KeyTrie<Shape>('');

  constructor(
    readonly keyOrder: KeyOrder,
    readonly isDropIn: boolean,
    readonly hasPlainPrimitives: boolean,
    readonly budget: Budget,
    readonly specialiser: Specialiser,
  ) {}

  maySpecialise(): boolean {
    return this.specialiser.isAvailable() && this.budget.allowLoop();
  }

  find(keys: Keys): Shape | undefined {
    const node = keys.length <= MOST_KEYS ? this.trie.find(keys, this.budget) : undefined;
    if (node === undefined) return undefined;
    if (node.note === undefined && ++node.visits >= VISITS_BEFORE_SHAPE)
      node.note = this.define(keys);
    return node.note;
  }

  private define(ownKeys: Keys): Shape | undefined {
    const { budget } = this;
    if (!ownKeys.every((key) => budget.allowKey(key))) return undefined;
    if (!budget.allowParts(ownKeys.length)) return undefined;
    const keys = inOrder(ownKeys, this.keyOrder);
    const sites = keys.map((key) => new Site(this, budget.keyIds.get(key) as number));
    return new Shape(this, ownKeys, keys, sites);
  }
}
