// What the walker has learnt about values: a trie of shapes, and a site for each place in them.
// It is bounded, and starts afresh when it is full of what the program no longer writes.
import { canCompile } from '../codegen.js';
import { engine } from '../engine/index.js';
import type { KeyOrder } from '../options/dialects.js';
import type { EncodeSettings } from '../options/encode.js';
import { WriteLimit } from '../tape.js';
import { inOrder } from './key-order.js';
import type { Key, Walk } from './walk.js';

/** Writes an object of any kind. Returns the cursor, which is `at` if the object is left out. */
export type Walker = (
  walk: Walk,
  value: object,
  key: Key,
  site: Site,
  at: number,
  depth: number,
  /** For a shape's walker: the object has its keys, and has been entered. */
  isEntered?: true,
) => number;
/** Writes the items of an array from `start`. */
export type ItemsWalker = (
  walk: Walk,
  array: unknown[],
  start: number,
  length: number,
  site: Site,
  at: number,
  depth: number,
) => number;

/** Bits for the types that a site has seen. */
export const enum Seen {
  Int = 1,
  Double = 2,
  String = 4,
  Boolean = 8,
  Null = 16,
  Object = 32,
  Other = 64,
}

/** A container that holds none of these is in no cycle. */
export const MAY_NEST = Seen.Object | Seen.Other;

/** A shape is rare if this many others were looked up since it was. It has left the cache by then. */
const RARE = 512;
const FULL_CREDIT = 64;
const OBJECTS_WITHOUT_SHAPE = 1024;

/** A place where values occur: under a key of a shape, or inside the containers at a site. */
export class Site {
  seen = 0;
  heat = 0;
  inner: Site | undefined;
  arrayWalker: Walker | undefined;
  itemsWalker: ItemsWalker | undefined;
  /** The shape of the last object here. */
  shape: Shape | undefined;
  /** Falls while its objects have rare shapes. Below zero, so many are written without one. */
  credit = FULL_CREDIT;

  /** `walker` is the one that suited the last object here. */
  constructor(
    readonly keyId: number,
    public walker: Walker,
  ) {}
}

export class Shape {
  heat = 0;
  lastLookup = 0;
  /** How often its walker has met a type that it was not compiled for. */
  surprises = 0;
  /** Stands for the types that its sites had seen when `walker` was compiled. */
  types = 0;
  walker: Walker | undefined;

  /** `keys` and `sites` are in the order of writing. */
  constructor(
    readonly ownKeys: readonly string[],
    readonly keys: readonly string[],
    readonly sites: readonly Site[],
  ) {}
}

class Node {
  /** The child that was last taken. */
  next: Node | undefined;
  children: Map<string, Node> | undefined;
  strangers = 0;
  visits = 0;
  shape: Shape | undefined;

  constructor(readonly key: string) {}
}

/** The engine makes a dictionary of a larger object anyway. */
const MOST_KEYS = 127;
/** Past this many children, a node takes only one new key in so many: they may never repeat. */
const TRUSTED_CHILDREN = 8;
const STRANGERS_PER_CHILD = 31;
const VISITS_BEFORE_SHAPE = 3;
/** Nodes and sites together, and compiled walkers, in all plans. */
const MOST_PARTS = 1 << 16;
const MOST_COMPILED = 1024;
/** Refusals before starting afresh. This doubles each time, in case all the shapes are in use. */
const LEAST_PATIENCE = 1 << 14;
const MOST_PATIENCE = 1 << 20;

/** A walker is asked for only once in many uses. */
const HOT_REFUSAL = 32;

/** What all plans share until they are replaced together. */
class Generation {
  readonly plans = new Map<string, Plan>();
  readonly keyIds = new Map<string, number>();
  private parts = 0;
  private compiled = 0;
  refusals = 0;
  isOver = false;

  allowParts(count: number): boolean {
    if (this.parts + count > MOST_PARTS) return this.refuse();
    this.parts += count;
    return true;
  }

  allowCompiling(): boolean {
    if (this.compiled === MOST_COMPILED) return this.refuse(HOT_REFUSAL);
    this.compiled++;
    return true;
  }

  allowKey(key: string): boolean {
    if (this.keyIds.has(key)) return true;
    const id = engine.defineKey(key);
    if (id === 0) return this.refuse();
    this.keyIds.set(key, id);
    return true;
  }

  private refuse(weight = 1): false {
    this.refusals += weight;
    return false;
  }
}

/** The shapes and sites for one kind of settings. */
export class Plan {
  readonly root: Site;
  private readonly trie = new Node('');
  private lookups = 0;
  readonly keyOrder: KeyOrder;
  readonly isCanonical: boolean;
  readonly isDropIn: boolean;
  /** Compiled walkers know nothing of replacers. */
  readonly hasReplacer: boolean;

  constructor(
    readonly generation: Generation,
    settings: EncodeSettings,
    readonly firstWalker: Walker,
  ) {
    this.root = new Site(0, firstWalker);
    this.keyOrder = settings.keyOrder;
    this.isCanonical = settings.isCanonical;
    this.isDropIn = settings.isDropIn;
    this.hasReplacer = hasReplacer(settings);
  }

  suits(settings: EncodeSettings): boolean {
    return (
      this.keyOrder === settings.keyOrder &&
      this.isCanonical === settings.isCanonical &&
      this.isDropIn === settings.isDropIn &&
      this.hasReplacer === hasReplacer(settings)
    );
  }

  mayCompile(): boolean {
    return !this.hasReplacer && canCompile() && this.generation.allowCompiling();
  }

  /** The site for the items of the arrays at `site`, and for the values of its dictionaries. */
  inside(site: Site, depth: number): Site {
    if (site.inner !== undefined) return site.inner;
    const isWorthIt = depth < 32 && this.generation.allowParts(1);
    return isWorthIt ? (site.inner = new Site(0, this.firstWalker)) : this.root;
  }

  inOrder(keys: readonly string[]): readonly string[] {
    return inOrder(keys, this.keyOrder);
  }

  /** The shape of an object with these own keys, once it has been met a few times. */
  shapeAt(site: Site, keys: readonly string[]): Shape | undefined {
    const { shape } = site;
    if (shape !== undefined && shape.ownKeys.length === keys.length) {
      const { ownKeys } = shape;
      let same = 0;
      while (same < keys.length && keys[same] === ownKeys[same]) same++;
      if (same === keys.length) return shape;
    }
    if (site.credit < 0) {
      if (++site.credit === 0) site.credit = FULL_CREDIT;
      return undefined;
    }
    const found = (site.shape = this.find(keys));
    const lookup = (this.lookups = (this.lookups + 1) & 0x3fffffff);
    const isRare = found === undefined || lookup - found.lastLookup > RARE;
    if (found !== undefined) found.lastLookup = lookup;
    if (!isRare) site.credit = Math.min(site.credit + 2, FULL_CREDIT);
    else if (--site.credit === 0) site.credit = -OBJECTS_WITHOUT_SHAPE;
    return found;
  }

  private find(keys: readonly string[]): Shape | undefined {
    if (keys.length > MOST_KEYS) return undefined;
    let node = this.trie;
    for (let i = 0; i < keys.length; i++) {
      const { next } = node;
      const child = next !== undefined && next.key === keys[i] ? next : this.branch(node, keys[i]);
      if (child === undefined) return undefined;
      node = child;
    }
    return (
      node.shape ??
      (++node.visits < VISITS_BEFORE_SHAPE ? undefined : (node.shape = this.define(keys)))
    );
  }

  private branch(node: Node, key: string): Node | undefined {
    const known = node.children?.get(key);
    if (known !== undefined) return (node.next = known);
    const isCrowded = (node.children?.size ?? 0) >= TRUSTED_CHILDREN;
    if (isCrowded && (node.strangers = (node.strangers + 1) % STRANGERS_PER_CHILD) > 0)
      return undefined;
    if (!mayHaveId(key) || !this.generation.allowParts(1)) return undefined;
    const child = new Node(key);
    if (node.next !== undefined)
      (node.children ??= new Map([[node.next.key, node.next]])).set(key, child);
    return (node.next = child);
  }

  private define(ownKeys: readonly string[]): Shape | undefined {
    const { generation } = this;
    if (!ownKeys.every((key) => generation.allowKey(key))) return undefined;
    if (!generation.allowParts(ownKeys.length)) return undefined;
    const keys = this.inOrder(ownKeys);
    const sites = keys.map(
      (key) => new Site(generation.keyIds.get(key) as number, this.firstWalker),
    );
    return new Shape(ownKeys, keys, sites);
  }
}

function mayHaveId(key: string): boolean {
  return key.length <= WriteLimit.KeyLength && key.isWellFormed();
}

export function hasReplacer(settings: EncodeSettings): boolean {
  return settings.replacer !== undefined || settings.propertyList !== undefined;
}

let generation = new Generation();
let patience = LEAST_PATIENCE;
let lastPlan: Plan | undefined;

export function planFor(settings: EncodeSettings, firstWalker: Walker): Plan {
  if (lastPlan?.suits(settings)) return lastPlan;
  const name = `${settings.keyOrder} ${settings.isCanonical} ${settings.isDropIn} ${hasReplacer(settings)}`;
  lastPlan = generation.plans.get(name) ?? new Plan(generation, settings, firstWalker);
  generation.plans.set(name, lastPlan);
  return lastPlan;
}

/** Key ids lose their meaning, so this is only for times when none is on a tape. */
export function renewPlansIfStale(): void {
  if (generation.refusals < patience) return;
  const fresh = new Generation();
  engine.forgetKeys();
  generation.isOver = true;
  generation = fresh;
  lastPlan = undefined;
  patience = patience < MOST_PATIENCE ? 2 * patience : patience;
}
