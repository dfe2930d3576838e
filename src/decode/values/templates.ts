// A template is an object that has all its keys, each with `null`. Filling one is safe, since nothing
// inherited can catch an assignment to a property that exists.
//
// Only V8's own parser can size an object for its keys. One that grows by assignment becomes a
// dictionary at about 20 keys, and gets 1,500 slots for the one key "1000".
import { type Members, defineMember } from '../../bare.js';
import { builtInParse, needsEscape } from './built-in-parse.js';

/** A key that is an array index may come as a number. */
export type Key = string | number;

/** An object that has once held this index keeps its indexes in a table, however close they lie. */
const SPARSE_INDEX = 2 ** 30;

/** Returns a function that makes a new template each time. */
export function templateMaker(keys: readonly Key[]): () => Members {
  const parse = builtInParse;
  if (parse === undefined || keys.some((key) => typeof key === 'string' && needsEscape(key))) {
    return () => defineTemplate(keys);
  }
  let members = '';
  for (let i = 0; i < keys.length; i++) members += `${i > 0 ? ',' : ''}"${keys[i]}":null`;
  const text = `{${members}}`;
  return () => parse(text) as Members;
}

/** Keeps V8 from giving an object that has no index yet a slot for every index below its keys. */
export function keepIndexesSparse(object: Members): void {
  defineMember(object, SPARSE_INDEX, null);
  delete object[SPARSE_INDEX];
}

function defineTemplate(keys: readonly Key[]): Members {
  const template: Members = {};
  if (keys.some((key) => typeof key === 'number')) keepIndexesSparse(template);
  for (const key of keys) defineMember(template, key, null);
  return template;
}
