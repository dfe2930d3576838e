// The ways from a compiled loop back into the walker.
import type { Items, Key } from '../rules/forms.js';
import { formAfterGlance, formOfLiteral } from '../rules/rulebook.js';
import type { Shape, Site } from '../walk/plan.js';
import * as walker from '../walk/values.js';
import { Bracket, type Walk } from '../walk/walk.js';

/** Why a loop over members stopped. From zero up, it has no code for the type of that member. */
export const enum Exit {
  Done = -1,
  /** It has read the object's keys, and has done nothing else. */
  NotOpened = -2,
  /** From here down, the walk has paused in member `Paused - exit`. */
  Paused = -3,
}

export function writeGlanced(walk: Walk, value: object, toJSON: unknown, key: Key, site: Site) {
  if (toJSON === undefined && walk.hasPlainLiterals) {
    if (Array.isArray(value)) return walker.writeArray(walk, value, value, site);
    if (site.membersLoop !== undefined) return site.membersLoop(walk, value, key, site, false);
  }
  return walker.writeForm(walk, formAfterGlance(value, toJSON, key, walk), value, site);
}

/** `read` is what the loop read last: the keys, or a member. User code must not be asked twice. */
export function leaveMembers(
  walk: Walk,
  object: object,
  key: Key,
  site: Site,
  shape: Shape,
  exit: number,
  read: unknown,
): boolean {
  if (exit === Exit.Done) return walk.close(Bracket.Curly);
  if (exit === Exit.NotOpened) {
    site.membersLoop = undefined;
    return walker.writeForm(walk, formOfLiteral(object, read as string[], key, walk), object, site);
  }
  if (exit < 0) return walker.pauseMembers(walk, object, shape, Exit.Paused - exit + 1);
  shape.warm();
  const mayGoOn = walker.writeValue(walk, read, shape.keys[exit], shape.sites[exit]);
  return (mayGoOn ? walker.writeMembers : walker.pauseMembers)(walk, object, shape, exit + 1);
}

export function leaveItems(
  walk: Walk,
  array: Items,
  next: number,
  end: number,
  site: Site,
  mayGoOn: boolean,
) {
  if (mayGoOn && next === end) return walk.close(Bracket.Square);
  return walker.pauseItems(walk, array, next, end, site);
}
