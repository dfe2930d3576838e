// Objects without a shape, each in the form in which `JSON.parse` would have V8 keep it.
import { type Members, defineMember, putMember } from '../../bare.js';
import { arrayOf, valueArray } from './arrays.js';
import { EmptyObject } from './empty-object.js';
import { type Key, templateMaker } from './templates.js';

/** Keys and values by turns, in the document's order. */
export type MemberList = readonly unknown[];

/** So many names can be assigned to `{}` before V8 makes a dictionary of it. */
const MOST_ASSIGNED_NAMES = 16;
/** With this many, `JSON.parse` makes a dictionary too. */
const DICTIONARY_NAMES = 128;
/** Assignment wastes little room on so many indexes, if at least one in `DENSE` is there. */
const MANY_INDEXES = 32;
const DENSE = 4;
/** From here, a first index makes V8 keep them in a table, for as long as that is smaller. */
const FAR_INDEX = 1024;

export function makeObject(members: MemberList): Members {
  let names = 0;
  let firstIndex = -1;
  let highestIndex = -1;
  for (let i = 0; i < members.length; i += 2) {
    const key = members[i];
    if (typeof key !== 'number') {
      names++;
    } else {
      if (firstIndex < 0) firstIndex = key;
      if (key > highestIndex) highestIndex = key;
    }
  }
  const indexes = members.length / 2 - names;
  const canAssignIndexes =
    indexes === 0 ||
    firstIndex >= FAR_INDEX ||
    (indexes >= MANY_INDEXES && highestIndex < DENSE * indexes);

  if (names >= DICTIONARY_NAMES) {
    // With nothing to inherit, plain assignment is safe.
    const object = canAssignIndexes
      ? Object.create(null)
      : Object.setPrototypeOf(templateMaker(keysOf(members).filter(isIndex))(), null);
    return Object.setPrototypeOf(assignAll(object, members), Object.prototype);
  }
  if (names > MOST_ASSIGNED_NAMES || !canAssignIndexes) {
    return assignAll(templateMaker(keysOf(members))(), members);
  }
  const object = new EmptyObject();
  if (indexes > 0) putIndexes(object, members, firstIndex < FAR_INDEX ? highestIndex : firstIndex);
  for (let i = 0; i < members.length; i += 2) {
    const key = members[i] as Key;
    if (typeof key === 'string') putMember(object, key, members[i + 1]);
  }
  return object;
}

/** Goes before the names, while all objects look alike to V8. The index `first` sizes the store. */
function putIndexes(object: Members, members: MemberList, first: number): void {
  putMember(object, first, null);
  for (let i = 0; i < members.length; i += 2) {
    const key = members[i];
    if (typeof key !== 'number') continue;
    // This is `putMember`, at a place in the code that meets only numbers.
    if (key in Object.prototype) defineMember(object, key, members[i + 1]);
    else object[key] = members[i + 1];
  }
}

function isIndex(key: Key): boolean {
  return typeof key === 'number';
}

function keysOf(members: MemberList): Key[] {
  const keys = valueArray(members.length / 2) as Key[];
  for (let i = 0; i < keys.length; i++) keys[i] = members[2 * i] as Key;
  return keys;
}

function assignAll(object: Members, members: MemberList): Members {
  for (let i = 0; i < members.length; i += 2) {
    const key = members[i] as Key;
    // Two places of assignment, so that V8 has a quick way for each kind of key.
    if (typeof key === 'number') object[key] = members[i + 1];
    else object[key] = members[i + 1];
  }
  return object;
}

export function makePairs(members: MemberList): unknown[] {
  const pairs = valueArray(members.length / 2);
  for (let i = 0; i < pairs.length; i++)
    pairs[i] = arrayOf(`${members[2 * i]}`, members[2 * i + 1]);
  return pairs;
}
