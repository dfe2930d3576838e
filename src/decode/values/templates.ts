// A template is an object that has all its keys, each with `null`. Filling one is safe, since nothing
// inherited can catch an assignment to a property that exists.
//
// Only V8's own parser can size an object for its keys. One that grows by assignment becomes a
// dictionary at about 20 keys, and gets 1,500 slots for the one key "1000".
import { type Members, defineMember } from '../../bare.js';
import { quote } from '../../codegen.js';

/** A key that is an array index may come as a number. */
export type Key = string | number;

const { parse } = JSON;
/** Programs do replace `JSON.parse`. A bound function or a proxy has no name in its text. */
const isBuiltIn = /^function parse\(\) \{\s+\[native code\]\s+\}$/.test(
  Function.prototype.toString.call(parse),
);

/** An object that has once held this index keeps its indexes in a table, however close they lie. */
const SPARSE_INDEX = 2 ** 30;

/** Returns a function that makes a new template each time. */
export function templateMaker(keys: readonly Key[]): () => Members {
  if (!isBuiltIn) return () => defineTemplate(keys);
  let members = '';
  for (let i = 0; i < keys.length; i++) members += `${i > 0 ? ',' : ''}${quote(`${keys[i]}`)}:null`;
  const text = `{${members}}`;
  return () => parse(text);
}

function defineTemplate(keys: readonly Key[]): Members {
  const template: Members = {};
  if (keys.some((key) => typeof key === 'number')) {
    defineMember(template, SPARSE_INDEX, null);
    delete template[SPARSE_INDEX];
  }
  for (const key of keys) defineMember(template, key, null);
  return template;
}
