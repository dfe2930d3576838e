// The one walker. It asks the rulebook for each value's form, and loops over containers.
//
// Each loop can start at any member, so that it is also where a paused walk goes on. The functions
// that pause stand apart, since a closure would cost a loop an allocation even when it is not made.
import type { Members } from '../../bare.js';
import type { TypedArray } from '../../host/interface.js';
import { toLength } from '../../length.js';
import { Entry, Literal } from '../../tape.js';
import {
  type Container,
  type Form,
  ITS_ITEMS,
  type Key,
  Kind,
  type Leaf,
  isContainer,
} from '../rules/forms.js';
import { inOrder } from '../rules/key-order.js';
import { formOfFloat, formOfPrimitive, refusalOfText } from '../rules/leaves.js';
import { formAfterGlance, formOf } from '../rules/rulebook.js';
import { writeConstant, writeFinite, writeLeaf, writeString } from './leaves.js';
import { ALL_WRITTEN, Held, heldIn, type Shape, type Site } from './plan.js';
import { Bracket, type Walk } from './walk.js';

/** Writes an item of an array, or a member whose key has an id. */
export function writeValue(walk: Walk, value: unknown, key: Key, site: Site): boolean {
  if (walk.hasPlainPrimitives) {
    if (typeof value === 'string') return writeString(walk, value, site.keyId);
    if (typeof value === 'number') {
      if (Number.isFinite(value)) return writeFinite(walk, value, site.keyId);
    } else if (typeof value === 'boolean' || value === null) {
      return writeConstant(walk, value, site.keyId);
    }
  }
  return writeByRules(walk, value, key, site);
}

function writeByRules(walk: Walk, value: unknown, key: Key, site: Site): boolean {
  const form = formOf(value, key, walk);
  if (form !== undefined) return writeForm(walk, form, value, site);
  return typeof key === 'string' || writeConstant(walk, null, 0);
}

export function writeAfterGlance(
  walk: Walk,
  value: object,
  toJSON: unknown,
  key: Key,
  site: Site,
): boolean {
  const form = formAfterGlance(value, toJSON, key, walk);
  if (form !== undefined) return writeForm(walk, form, value, site);
  return typeof key === 'string' || writeConstant(walk, null, 0);
}

/** `source` is the value that has this form. */
export function writeForm(walk: Walk, form: Form, source: unknown, site: Site): boolean {
  if (Array.isArray(form)) return writeObject(walk, source as object, form, source, site);
  if (form === ITS_ITEMS) return writeArray(walk, source as unknown[], source, site);
  if (isContainer(form)) return writeContainer(walk, form, source, site);
  return writeLeaf(walk, form, site.keyId);
}

function writeContainer(walk: Walk, form: Container, source: unknown, site: Site): boolean {
  if (form.kind === Kind.Object) return writeObject(walk, form.value, form.keys, source, site);
  if (form.kind === Kind.Array) return writeArray(walk, form.value, source, site);
  if (!walk.mayOpen(form.value)) return false;
  const bracket = form.kind === Kind.Map ? Bracket.Curly : Bracket.Square;
  const mayGoOn = walk.open(form.value, source, site.keyId, bracket);
  const writeRest = startOf(walk, form, site.inner(walk.depth));
  return mayGoOn ? writeRest() : walk.pause(undefined, writeRest);
}

function startOf(
  walk: Walk,
  form: Exclude<Container, { kind: Kind.Array | Kind.Object }>,
  inner: Site,
): () => boolean {
  switch (form.kind) {
    case Kind.Map:
      return () => writeNamed(walk, form.value, form.keys, form.items, 0, walk.current(inner));
    case Kind.Set:
      return () => writeItems(walk, form.items, 0, form.items.length, walk.current(inner));
    case Kind.TypedArray:
      return () => writeNumbers(walk, form.value, 0, form.value.length);
    default:
      walk.sources.open(form);
      return () => writeSequence(walk, 0, walk.current(inner));
  }
}

function writeObject(
  walk: Walk,
  object: object,
  knownKeys: readonly string[] | undefined,
  source: unknown,
  site: Site,
): boolean {
  if (!walk.mayOpen(object)) return false;
  const keys = knownKeys ?? Object.keys(object);
  if (keys.length === 0) return walk.put(Entry.Literal, site.keyId, Literal.EmptyObject);
  const shape = site.shapeOf(keys);
  const mayGoOn = walk.open(object, source, site.keyId, Bracket.Curly);
  if (shape === undefined) {
    const [sorted, inner] = [inOrder(keys, walk.settings.keyOrder), site.inner(walk.depth)];
    return (mayGoOn ? writeNamed : pauseNamed)(walk, object, sorted, undefined, 0, inner);
  }
  if (!mayGoOn) return pauseMembers(walk, object, shape, 0);
  const { loop } = shape;
  if (loop !== undefined) return loop(walk, object);
  shape.warm();
  return writeMembers(walk, object, shape, 0);
}

/** A compiled loop has read member `index`, and has no code for a value of that type. */
export function writeUnexpected(
  walk: Walk,
  object: object,
  shape: Shape,
  index: number,
  value: unknown,
): boolean {
  const site = shape.sites[index];
  site.held |= heldIn(value);
  shape.warm();
  if (writeValue(walk, value, shape.keys[index], site))
    return writeMembers(walk, object, shape, index + 1);
  return pauseMembers(walk, object, shape, index + 1);
}

/** The members of an object whose keys have ids. */
function writeMembers(walk: Walk, object: object, shape: Shape, start: number): boolean {
  const { keys, sites } = shape;
  for (let index = start; index < keys.length; index++) {
    const key = keys[index];
    const value = (object as Members)[key];
    const site = sites[index];
    site.held |= heldIn(value);
    if (!writeValue(walk, value, key, site)) return pauseMembers(walk, object, shape, index + 1);
  }
  return walk.close(Bracket.Curly);
}

export function pauseMembers(walk: Walk, object: object, shape: Shape, next: number): false {
  const { keys } = shape;
  return walk.pause(next > 0 ? keys[next - 1] : undefined, () =>
    shape.plan === walk.plan
      ? writeMembers(walk, object, shape, next)
      : writeNamed(walk, object, keys, undefined, next, walk.plan.root),
  );
}

/** Members whose keys go as text. A Map gives its `items` in place of properties. */
function writeNamed(
  walk: Walk,
  object: object,
  keys: readonly string[],
  items: readonly unknown[] | undefined,
  start: number,
  site: Site,
): boolean {
  for (let index = start; index < keys.length; index++) {
    const key = keys[index];
    const value = items === undefined ? (object as Members)[key] : items[index];
    if (!writeWithKey(walk, value, key, site) || walk.at >= walk.room)
      return pauseNamed(walk, object, keys, items, index + 1, site);
  }
  return walk.close(Bracket.Curly);
}

function writeWithKey(walk: Walk, value: unknown, key: string, site: Site): boolean {
  const refusal = refusalOfText(key, walk.settings);
  if (refusal !== undefined) return walk.fail(refusal);
  const form = formOf(value, key, walk);
  if (form === undefined) return true;
  walk.putText(Entry.TextKey, 0, key);
  return writeForm(walk, form, value, site);
}

function pauseNamed(
  walk: Walk,
  object: object,
  keys: readonly string[],
  items: readonly unknown[] | undefined,
  next: number,
  site: Site,
): false {
  const resume = () => writeNamed(walk, object, keys, items, next, walk.current(site));
  return walk.pause(next > 0 ? keys[next - 1] : undefined, resume);
}

function writeArray(walk: Walk, array: readonly unknown[], source: unknown, site: Site): boolean {
  if (!walk.mayOpen(array)) return false;
  let { length } = array;
  if (length === 0) return walk.put(Entry.Literal, site.keyId, Literal.EmptyArray);
  if (typeof length !== 'number' || (length & 0xffffff) !== length) {
    length = toLength(length);
    // An array may be all holes, and far longer than its text could be.
    const { ceiling } = walk.destination;
    const shortest = length * (1 + walk.settings.itemSeparator.length);
    if (ceiling !== undefined && shortest > ceiling.length) return walk.fail(ceiling.fault);
  }
  const inner = site.inner(walk.depth);
  if (walk.open(array, source, site.keyId, Bracket.Square))
    return writeItems(walk, array, 0, length, inner);
  return pauseItems(walk, array, 0, length, inner);
}

function writeItems(
  walk: Walk,
  array: readonly unknown[],
  start: number,
  length: number,
  site: Site,
): boolean {
  const { loop } = site;
  const next =
    loop === undefined
      ? loopOverItems(walk, array, start, length, site)
      : loop(walk, array, start, length);
  if (next === ALL_WRITTEN) return walk.close(Bracket.Square);
  return pauseItems(walk, array, next, length, site);
}

function loopOverItems(
  walk: Walk,
  array: readonly unknown[],
  start: number,
  length: number,
  site: Site,
): number {
  // Once `array[index]` has met arrays of doubles and of objects, V8 turns each of the former into
  // the latter, at three times the memory. `Reflect.get` is slower, but leaves them alone.
  const mayHoldDoubles = site.held === 0 || (site.held & Held.Doubles) !== 0;
  let index = start;
  let mayGoOn = true;
  for (; mayGoOn && index < length; index++) {
    const item = mayHoldDoubles ? Reflect.get(array, index) : array[index];
    site.held |= heldIn(item);
    mayGoOn = writeValue(walk, item, index, site) && walk.at < walk.room;
  }
  site.warm(index - start);
  return mayGoOn ? ALL_WRITTEN : index;
}

function pauseItems(
  walk: Walk,
  array: readonly unknown[],
  next: number,
  length: number,
  site: Site,
): false {
  return pauseAtItem(walk, next, () => writeItems(walk, array, next, length, walk.current(site)));
}

function pauseAtItem(walk: Walk, next: number, resume: () => boolean): false {
  return walk.pause(next > 0 ? next - 1 : undefined, resume);
}

function writeNumbers(walk: Walk, array: TypedArray, start: number, length: number): boolean {
  const { settings } = walk;
  const holdsFloats = array[Symbol.toStringTag].startsWith('Float');
  for (let index = start; index < length; index++) {
    // The array may have shrunk while the walk was paused.
    const item = array[index] ?? null;
    const isFloat = holdsFloats && typeof item === 'number';
    const leaf = isFloat ? formOfFloat(item, settings) : (formOfPrimitive(item, settings) as Leaf);
    if (!writeLeaf(walk, leaf, 0) || walk.at >= walk.room) {
      const next = index + 1;
      return pauseAtItem(walk, next, () => writeNumbers(walk, array, next, length));
    }
  }
  return walk.close(Bracket.Square);
}

/** The items of the innermost iterable, of which `count` have been taken. */
function writeSequence(walk: Walk, count: number, site: Site): boolean {
  for (let step = walk.sources.next(); step !== undefined; step = walk.sources.next()) {
    if (step.done) return walk.close(Bracket.Square);
    if (!writeValue(walk, step.value, count++, site) || walk.at >= walk.room) break;
  }
  return pauseAtItem(walk, count, () => writeSequence(walk, count, walk.current(site)));
}
