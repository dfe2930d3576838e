// What the walker has learnt about values: their shapes, and a site for each place in them. It makes
// writing quicker, and has no say in what is written.
import type { KeyOrder } from '../../options/dialects.js';
import { inOrder } from '../rules/key-order.js';
import type { Budget } from './budget.js';
import { KeyTrie } from './key-trie.js';

/** A loop returns this, or else the index of the member to go on with after a pause. */
export const ALL_WRITTEN = -1;

export type MembersLoop = (walk: object, object: object) => boolean;
export type ItemsLoop = (
  walk: object,
  array: readonly unknown[],
  start: number,
  length: number,
) => number;

/** Makes quicker loops for what proves hot. */
export interface Specialiser {
  isAvailable(): boolean;
  forMembers(shape: Shape): MembersLoop | undefined;
  forItems(site: Site): ItemsLoop | undefined;
}

/** How many objects of a shape, or items at a site, are written before they get a loop. */
const HOT_OBJECTS = 512;
const HOT_ITEMS = 4096;

/** V8 makes a dictionary of a larger object anyway. */
const MOST_KEYS = 127;
const VISITS_BEFORE_SHAPE = 3;
/** Deeper arrays and dictionaries share the root's site. */
const DEEPEST_SITE = 32;

/** A shape is rare if this many others were looked up since it was. It has left the cache by then. */
const RARE = 512;
/** A site that meets so many more rare shapes than common ones stops looking for a while. */
const MOST_MISSES = 64;
const OBJECTS_WITHOUT_LOOKUP = 1024;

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
  lastLookup = 0;
  private uses = 0;
  private heldWhenCompiled = -1;

  /** `keys` and `sites` are in the order of writing. */
  constructor(
    readonly plan: Plan,
    readonly ownKeys: readonly string[],
    readonly keys: readonly string[],
    readonly sites: readonly Site[],
  ) {}

  warm(): void {
    if (++this.uses < HOT_OBJECTS) return;
    this.uses = 0;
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
  loop: ItemsLoop | undefined;
  private items = 0;
  private innerSite: Site | undefined;
  /** The shape of the last object here, which the next is likely to have too. */
  private shape: Shape | undefined;
  private misses = 0;
  private lookupsToSkip = 0;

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
    if (this.loop === undefined && this.plan.maySpecialise())
      this.loop = this.plan.specialiser.forItems(this);
  }

  shapeOf(keys: readonly string[]): Shape | undefined {
    const { shape } = this;
    if (shape !== undefined && shape.ownKeys.length === keys.length) {
      const { ownKeys } = shape;
      let same = 0;
      while (same < keys.length && Object.is(keys[same], ownKeys[same])) same++;
      if (same === keys.length) return shape;
    }
    return this.lookUp(keys);
  }

  private lookUp(keys: readonly string[]): Shape | undefined {
    if (this.lookupsToSkip > 0) {
      this.lookupsToSkip--;
      return undefined;
    }
    const shape = (this.shape = this.plan.find(keys));
    if (this.plan.isCommon(shape)) this.misses = Math.max(this.misses - 2, 0);
    else if (++this.misses === MOST_MISSES) {
      this.misses = 0;
      this.lookupsToSkip = OBJECTS_WITHOUT_LOOKUP;
    }
    return shape;
  }
}

/** The settings that shapes and loops depend on. */
export interface Mode {
  readonly keyOrder: KeyOrder;
  readonly isDropIn: boolean;
  readonly hasPlainPrimitives: boolean;
}

/** The shapes and sites for one mode. */
export class Plan {
  readonly root: Site = new Site(this, 0);
  private readonly trie = new KeyTrie<Shape>('');
  private lookups = 0;

  constructor(
    readonly mode: Mode,
    readonly budget: Budget,
    readonly specialiser: Specialiser,
  ) {}

  maySpecialise(): boolean {
    return this.specialiser.isAvailable() && this.budget.allowLoop();
  }

  find(keys: readonly string[]): Shape | undefined {
    const node = keys.length <= MOST_KEYS ? this.trie.find(keys, this.budget) : undefined;
    if (node === undefined) return undefined;
    if (node.note === undefined && ++node.visits >= VISITS_BEFORE_SHAPE)
      node.note = this.define(keys);
    return node.note;
  }

  /** Counts a lookup, and says whether what it found had been found lately. */
  isCommon(shape: Shape | undefined): boolean {
    this.lookups = (this.lookups + 1) & 0x3fffffff;
    if (shape === undefined) return false;
    const age = this.lookups - shape.lastLookup;
    shape.lastLookup = this.lookups;
    return age <= RARE;
  }

  private define(ownKeys: readonly string[]): Shape | undefined {
    const { budget } = this;
    if (!ownKeys.every((key) => budget.allowKey(key))) return undefined;
    if (!budget.allowParts(ownKeys.length)) return undefined;
    const keys = inOrder(ownKeys, this.mode.keyOrder);
    const sites = keys.map((key) => new Site(this, budget.keyIds.get(key) as number));
    return new Shape(this, ownKeys, keys, sites);
  }
}
