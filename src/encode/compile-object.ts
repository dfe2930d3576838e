// Compiles a walker for a hot shape. It has its own type feedback, so the engine turns property
// reads and most checks into single instructions.
//
// Optimising one takes tens of milliseconds, and is done again whenever a call in it is first
// reached. So all that is rare leaves by the one call at its end, which every object reaches.
import { types } from 'node:util';
import { compile, quote } from '../codegen.js';
import { Entry } from '../tape.js';
import { MembersFrame } from './containers.js';
import { MAY_NEST, type Plan, Seen, type Shape, type Site, type Walker } from './plan.js';
import { writeConverted, writeObject, writeValue } from './rules.js';
import { primitiveBranches, putEntry } from './snippets.js';
import { doubles, put, words } from './tape.js';
import { type Key, type Walk, isAmong } from './walk.js';

/** Why a walker stopped. From zero up, it is at that member, with an item of a type new to it. */
const enum Exit {
  Done = -1,
  OtherObject = -2,
  /** The item is the object's `toJSON`, which may be a getter and is not read again. */
  ReadToJSON = -3,
  /** From here down, the window ended after member `Paused - exit`. */
  Paused = -4,
}

const SURPRISES_BEFORE_RECOMPILING = 256;

const { isProxy } = types;

function hasShape(
  walk: Walk,
  value: object,
  keys: readonly string[],
  at: number,
  depth: number,
): boolean {
  if (at >= walk.room || depth >= walk.deepest) return false;
  if ((walk.plan.isDropIn && isProxy(value)) || Array.isArray(value) || ArrayBuffer.isView(value))
    return false;
  let count = 0;
  for (const name in value) {
    if (count === keys.length || name !== keys[count++]) return false;
    // Inherited keys come last.
    if (count === keys.length && !Object.prototype.hasOwnProperty.call(value, name)) return false;
  }
  return count === keys.length;
}

/** Keeps the engine from betting on which walker a site has. */
function descend(
  walk: Walk,
  value: object,
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  return site.walker(walk, value, key, site, at, depth);
}

function leave(
  exit: number,
  item: unknown,
  shape: Shape,
  walk: Walk,
  value: object,
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  if (exit === Exit.Done) return put(at, Entry.Close, 0, 1);
  return goOn(exit, item, shape, walk, value, key, site, at, depth);
}

function goOn(
  exit: number,
  item: unknown,
  shape: Shape,
  walk: Walk,
  value: object,
  key: Key,
  site: Site,
  at: number,
  depth: number,
): number {
  const { plan } = walk;
  if (exit === Exit.OtherObject) {
    site.walker = plan.firstWalker;
    return plan.firstWalker(walk, value, key, site, at, depth);
  }
  if (exit === Exit.ReadToJSON) {
    const isInstance = !plan.isDropIn && Object.getPrototypeOf(value) !== Object.prototype;
    if (isInstance) return writeObject(walk, value, key, site, at, depth);
    return writeConverted(walk, value, item, key, site, at, depth);
  }
  if (isAmong(walk.ancestors, depth, value)) return walk.failInCycle();
  const { keys, sites } = shape;
  const frame = new MembersFrame(walk, value, keys, sites, undefined, depth);
  frame.next = 1 + (exit < 0 ? Exit.Paused - exit : exit);
  if (exit < 0) return walk.pause(frame, at);

  at = writeValue(walk, item, keys[exit], sites[exit], at, depth + 1);
  if (++shape.surprises % SURPRISES_BEFORE_RECOMPILING === 0 && shape.types !== typesSeen(shape)) {
    if (plan.mayCompile()) compileObjectWalker(plan, shape);
  }
  site.walker = plan.firstWalker;
  return frame.resume(walk, at);
}

function typesSeen({ sites }: Shape): number {
  // Bits are only ever added, so the sum changes whenever one of them does.
  return sites.reduce((sum, site) => sum + site.seen, 0);
}

export function compileObjectWalker(plan: Plan, shape: Shape): void {
  const { ownKeys, keys, sites } = shape;
  const members = keys.map((key, i) => {
    const site = sites[i];
    const call = (walker: string) => `{
      at = ${walker}(walk, item, ${quote(key)}, site${i}, at, below);
      if (at >>> 0 >= walk.room) { exit = ${Exit.Paused - i}; break members; }
    }`;
    const isObject = `if (typeof item === 'object' && item !== null) ${call('descend')} else`;
    const others =
      site.seen & Seen.Other
        ? call('writeValue')
        : `${site.seen & Seen.Object ? isObject : ''} { exit = ${i}; break members; }`;
    return `item = value[${quote(key)}]; ${primitiveBranches(plan, site)} ${others}`;
  });
  const mayNest = sites.some((site) => site.seen & MAY_NEST);
  shape.types = typesSeen(shape);
  // Keys are checked first, so that the reads after that see one kind of object only.
  shape.walker = compile<Walker>(
    { words, doubles, shape, ownKeys, sites, hasShape, isAmong, descend, writeValue, leave },
    `${sites.map((_, i) => `const site${i} = sites[${i}];`).join(' ')}
    return function walkObject(walk, value, key, site, at, depth, isEntered) {
      const below = depth + 1;
      let exit = ${Exit.OtherObject}, item, size;
      members: {
        if (!isEntered) {
          if (!hasShape(walk, value, ownKeys, at, depth)) break members;
          ${mayNest ? 'if (isAmong(walk.ancestors, depth, value)) break members;' : ''}
          walk.ancestors[depth] = value;
          exit = ${Exit.ReadToJSON};
          item = value.toJSON;
          if (Object.getPrototypeOf(value) !== Object.prototype || item !== undefined) break members;
        }
        ${putEntry(`${Entry.Open << 16} | site.keyId`, 1)}
        ${members.join('\n')}
        exit = ${Exit.Done};
      }
      return leave(exit, item, shape, walk, value, key, site, at, depth);
    };`,
  );
}
