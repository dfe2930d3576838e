// The one walker. It asks the rulebook for each value's form, and loops over containers.
//
// Each loop can start at any member, so that it is also where a paused walk goes on. The functions
// that pause stand apart, since a closure would cost a loop an allocation even when it is not made.
import type { Members } from '../../bare.js';
import type { TypedArray } from '../../host/interface.js';
import { toLength } from '../../length.js';
import { Entry, Literal } from '../../tape.js';
import type { Container, Form, Items, Key, Keys, Leaf } from '../rules/forms.js';
import { ITS_ITEMS, Kind, isContainer } from '../rules/forms.js';
import { inOrder } from '../rules/key-order.js';
import { formOfFloat, formOfPrimitive, refusalOfText } from '../rules/leaves.js';
import { formOf } from '../rules/rulebook.js';
import { writeConstant, writeFinite, writeLeaf, writeString } from './write-leaf.js';
import { Held, type Shape, type Site, heldIn } from './plan.js';
import { Sources } from './sources.js';
import { Bracket, type Walk } from './walk.js';

/** Writes an item of an array, or a member whose key has an id. */
export function writeValue(walk: Walk, value: unknown, key: Key, site: Site): boolean {
  if (typeof value === 'string' && walk.hasPlainPrimitives) {
    site.held |= Held.Strings;
    return writeString(walk, value, site.keyId);
  }
  site.held |= heldIn(value);
  if (walk.hasPlainPrimitives) {
    if (typeof value === 'boolean' || value === null) return writeConstant(walk, value, site.keyId);
    if (typeof value === 'number' && Number.isFinite(value))
      return writeFinite(walk, value, site.keyId);
  }
  return writeForm(walk, formOf(value, key, walk), value, site);
}

/** `source` is the value that has this form. Without one, a member is left out and an item is null. */
export function writeForm(walk: Walk, form: Form, source: unknown, site: Site): boolean {
  if (Array.isArray(form)) return writeObject(walk, source as object, form, source, site);
  if (form === ITS_ITEMS) return writeArray(walk, source as Items, source, site);
  if (form === undefined) return site.keyId !== 0 || writeConstant(walk, null, 0);
  if (isContainer(form)) return writeContainer(walk, form, source, site);
  return writeLeaf(walk, form, site.keyId);
}

function writeContainer(walk: Walk, form: Container, source: unknown, site: Site): boolean {
  if (form.kind === Kind.Object) return writeObject(walk, form.value, form.keys, source, site);
  if (form.kind === Kind.Array) return writeArray(walk, form.value, source, site);
  return walk.mayOpen(form.value) && writeCollection(walk, form, source, site);
}

type Collection = Exclude<Container, { kind: Kind.Array | Kind.Object }>;

function writeCollection(walk: Walk, form: Collection, source: unknown, site: Site): boolean {
  const inner = site.inner(walk.depth);
  function start(): boolean {
    const current = walk.current(inner);
    if (form.kind === Kind.Map) return writeNamed(walk, form.items, form.keys, 0, current);
    if (form.kind === Kind.Set) return offerItems(walk, form.items, 0, form.items.length, current);
    if (form.kind === Kind.TypedArray) return writeNumbers(walk, form.value, 0, form.value.length);
    return writeSequence(walk, (walk.sources ??= new Sources()).open(form), 0, current);
  }
  const bracket = form.kind === Kind.Map ? Bracket.Curly : Bracket.Square;
  return walk.open(form.value, source, site.keyId, bracket)
    ? start()
    : walk.pause(undefined, start);
}

function writeObject(
  walk: Walk,
  object: object,
  known: Keys | undefined,
  source: unknown,
  site: Site,
): boolean {
  if (!walk.mayOpen(object)) return false;
  const keys = known ?? Object.keys(object);
  if (keys.length === 0) return walk.put(Entry.Literal, site.keyId, Literal.EmptyObject);
  const { direct } = walk;
  if (direct?.isOffering) {
    const isOpen = walk.open(object, source, site.keyId, Bracket.Curly);
    return direct.writeMembers(
      object,
      inOrder(keys, walk.settings.keyOrder),
      0,
      keys.length,
      isOpen,
    );
  }
  const shape = site.shapeOf(keys);
  const mayGoOn = walk.open(object, source, site.keyId, Bracket.Curly);
  if (shape === undefined) {
    const sorted = inOrder(keys, walk.settings.keyOrder);
    return (mayGoOn ? writeNamed : pauseNamed)(walk, object, sorted, 0, site.inner(walk.depth));
  }
  if (!mayGoOn) return pauseMembers(walk, object, shape, 0);
  const { loop } = shape;
  if (loop !== undefined) return (site.membersLoop = loop)(walk, object, '', site, true);
  shape.warm();
  return writeMembers(walk, object, shape, 0);
}

/** The members of an object whose keys have ids. */
export function writeMembers(walk: Walk, object: object, shape: Shape, start: number): boolean {
  const { keys, sites } = shape;
  for (let index = start; index < keys.length; index++) {
    const key = keys[index];
    if (!writeValue(walk, (object as Members)[key], key, sites[index]))
      return pauseMembers(walk, object, shape, index + 1);
  }
  return walk.close(Bracket.Curly);
}

export function pauseMembers(walk: Walk, object: object, shape: Shape, next: number): false {
  return walk.pause(next > 0 ? shape.keys[next - 1] : undefined, () =>
    shape.plan === walk.plan
      ? writeMembers(walk, object, shape, next)
      : writeNamed(walk, object, shape.keys, next, walk.plan.root),
  );
}

/** Members whose keys go as text. `holder` is their object, or the list of a Map's values. */
export function writeNamed(
  walk: Walk,
  holder: object,
  keys: Keys,
  start: number,
  site: Site,
): boolean {
  const items = Array.isArray(holder) ? holder : undefined;
  for (let index = start; index < keys.length; index++) {
    const key = keys[index];
    const value = items === undefined ? (holder as Members)[key] : items[index];
    if (!writeNamedMember(walk, value, key, site) || walk.at >= walk.room)
      return pauseNamed(walk, holder, keys, index + 1, site);
  }
  return walk.close(Bracket.Curly);
}

export function writeNamedMember(walk: Walk, value: unknown, key: string, site: Site): boolean {
  const form = refusalOfText(key, walk.settings) ?? formOf(value, key, walk);
  if (form === undefined) return true;
  walk.putText(Entry.TextKey, 0, key);
  return writeForm(walk, form, value, site);
}

function pauseNamed(walk: Walk, holder: object, keys: Keys, next: number, site: Site): false {
  const resume = () => writeNamed(walk, holder, keys, next, walk.current(site));
  return walk.pause(next > 0 ? keys[next - 1] : undefined, resume);
}

export function writeArray(walk: Walk, array: Items, source: unknown, site: Site): boolean {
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
  const mayGoOn = walk.open(array, source, site.keyId, Bracket.Square);
  return (mayGoOn ? offerItems : pauseItems)(walk, array, 0, length, inner);
}

/** Has the direct writer go on with an open array, if that is worth it. */
function offerItems(walk: Walk, array: Items, start: number, end: number, site: Site): boolean {
  const { direct } = walk;
  if (direct?.isOfferingItems(end - start))
    return direct.writeMembers(array, undefined, start, end, true);
  return writeItems(walk, array, start, end, site);
}

export function writeItems(
  walk: Walk,
  array: Items,
  start: number,
  end: number,
  site: Site,
): boolean {
  if (site.itemsLoop !== undefined && start < end) return site.itemsLoop(walk, array, start, end);
  // Once `array[index]` has met arrays of doubles and of objects, V8 turns each of the former into
  // the latter, at three times the memory. `Reflect.get` is slower, but leaves them alone.
  const mayHoldDoubles = site.held === 0 || (site.held & Held.Doubles) !== 0;
  let index = start;
  let mayGoOn = true;
  for (; mayGoOn && index < end; index++) {
    const item = mayHoldDoubles ? Reflect.get(array, index) : array[index];
    mayGoOn = writeValue(walk, item, index, site) && walk.at < walk.room;
  }
  site.warm(index - start);
  return mayGoOn ? walk.close(Bracket.Square) : pauseItems(walk, array, index, end, site);
}

export function pauseItems(walk: Walk, array: Items, next: number, end: number, site: Site): false {
  return pauseAtItem(walk, next, () => offerItems(walk, array, next, end, walk.current(site)));
}

function pauseAtItem(walk: Walk, next: number, resume: () => boolean): false {
  return walk.pause(next > 0 ? next - 1 : undefined, resume);
}

function writeNumbers(walk: Walk, array: TypedArray, start: number, end: number): boolean {
  const { settings } = walk;
  const holdsFloats = array[Symbol.toStringTag].startsWith('Float');
  for (let index = start; index < end; index++) {
    // The array may have shrunk while the walk was paused.
    const item = array[index] ?? null;
    const isFloat = holdsFloats && typeof item === 'number';
    const leaf = isFloat ? formOfFloat(item, settings) : (formOfPrimitive(item, settings) as Leaf);
    if (!writeLeaf(walk, leaf, 0) || walk.at >= walk.room) {
      const next = index + 1;
      return pauseAtItem(walk, next, () => writeNumbers(walk, array, next, end));
    }
  }
  return walk.close(Bracket.Square);
}

/** The items of the innermost iterable, of which `count` have been taken. */
function writeSequence(walk: Walk, sources: Sources, count: number, site: Site): boolean {
  for (let step = sources.next(); step !== undefined; step = sources.next()) {
    if (step.done) return walk.close(Bracket.Square);
    if (!writeValue(walk, step.value, count++, site) || walk.at >= walk.room) break;
  }
  return pauseAtItem(walk, count, () => writeSequence(walk, sources, count, walk.current(site)));
}
