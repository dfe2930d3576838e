// Objects that are filled by assignment. V8 remembers only some 1,500 different first keys for all
// that start as `{}`, and is slow with any further one. A constructor has a tally of its own, so a
// program's keys do not slow our objects down, nor a document's keys the program's.
import { type Members, defineMember } from '../../bare.js';

/** V8 sizes a constructor's objects by its first seven. `{}` has room for four members. */
const SIZING_OBJECTS = 8;
const SIZING_KEYS = ['a', 'b', 'c', 'd'];

/** It has no name, so a debugger calls its objects `Object`. */
function plainConstructor(): new () => Members {
  const made = Object.assign(function () {}, { prototype: Object.prototype });
  const constructor = made as unknown as new () => Members;
  for (let i = 0; i < SIZING_OBJECTS; i++) {
    const object = new constructor();
    for (const key of SIZING_KEYS) defineMember(object, key, null);
  }
  return constructor;
}

/** `new EmptyObject()` cannot be told from `{}`. */
export const EmptyObject = plainConstructor();
