// Compiles the walker's two loops anew for a hot shape or site. A copy has type feedback of its own,
// so V8 reads a member in an instruction or two, where the shared loop must search for it.
//
// A copy reads what the walker would, in the same order. It writes only what the rulebook has called
// plain, and hands every other value back.
import { canCompile, compile, quote } from '../../codegen.js';
import { Entry, Literal } from '../../tape.js';
import { UNUSUAL, glanceAsCode } from '../rules/glance.js';
import { Held, type Shape, type Site, type Specialiser } from '../walk/plan.js';
import { TEXT_IN_A_WINDOW, doubles, words } from '../walk/slots.js';
import { writeValue } from '../walk/values.js';
import { Exit, leaveItems, leaveMembers, writeGlanced } from './hand-back.js';

export const compiledLoops: Specialiser = { isAvailable: canCompile, forMembers, forItems };

const SCOPE = { words, doubles, writeValue, writeGlanced, leaveMembers, leaveItems, UNUSUAL };

/** A loop keeps these two in variables, except while the walker is at work. */
const LOAD = 'at = walk.at; text = walk.text;';
const STORE = 'walk.at = at; walk.text = text;';
/** V8 learns nothing from `typeof`, and would look up `value.length` for each kind of string. */
const LENGTH = "(value + '').length";

/**
 * V8 optimises a function anew whenever a call in it is first reached. So all that is rare leaves
 * by the one call at the end, which every object reaches.
 */
function forMembers(shape: Shape): Shape['loop'] {
  const { ownKeys, keys, sites, plan } = shape;
  const hasKeys = ownKeys.map((key, i) => `value[${i}] === ${quote(key)}`).join(' && ');
  const members = keys.map(quote).map((key, i) => {
    const exit = (code: number) => `{ exit = ${code}; break members; }`;
    const [place, onPause] = [`${key}, site${i}`, exit(Exit.Paused - i)];
    const needsWalker = sites[i].held & Held.Others || !plan.hasPlainPrimitives;
    const rest = needsWalker ? handOver(`writeValue(walk, value, ${place})`, onPause) : exit(i);
    return `value = object[${key}]; ${branches(sites[i], place, onPause)} ${rest}`;
  });
  return compile(
    { ...SCOPE, shape, sites },
    `${sites.map((_, i) => `const site${i} = sites[${i}];`).join(' ')}
    return function loopOverMembers(walk, object, key, site, isOpen) {
      let at, text, size, mayGoOn, exit = ${Exit.NotOpened};
      let value = isOpen || Object.keys(object);
      if (isOpen || (value.length === ${keys.length} && ${hasKeys} && walk.tryOpen(object, site.keyId))) {
        exit = ${Exit.Done};
        ${LOAD}
        members: { ${members.join('\n')} }
        ${STORE}
      }
      return leaveMembers(walk, object, key, site, shape, exit, value);
    };`,
  );
}

function forItems(site: Site): Site['itemsLoop'] {
  const [place, onPause] = ['index - 1, site', 'break;'];
  return compile(
    { ...SCOPE, site },
    `return function loopOverItems(walk, array, index, length) {
      let at, text, size, mayGoOn = true;
      ${LOAD}
      do {
        const value = array[index++];
        ${branches(site, place, onPause)} ${handOver(`writeValue(walk, value, ${place})`, onPause)}
      } while (index < length && at < walk.room);
      ${STORE}
      return leaveItems(walk, array, index, length, site, mayGoOn);
    };`,
  );
}

function handOver(call: string, onPause: string): string {
  return `{ ${STORE} mayGoOn = ${call}; ${LOAD} if (!mayGoOn) ${onPause} }`;
}

/** A chain of `if ... else` for the types that the site has held. `place` is the key and the site. */
function branches({ plan, held, keyId }: Site, place: string, onPause: string): string {
  const put = (entry: Entry, payload: number | string) =>
    `words[at] = ${payload}; words[at + 1] = ${(entry << 16) | keyId}; at += 2;`;
  const has = (type: Held) => plan.hasPlainPrimitives && held & type;
  let code = '';
  const branch = (test: string, action: string) => (code += `if (${test}) { ${action} } else `);
  if (has(Held.Strings)) {
    const fits = `(size = ${LENGTH}) + text.length < ${TEXT_IN_A_WINDOW}`;
    branch(`typeof value === 'string' && ${fits}`, `text += value; ${put(Entry.String, 'size')}`);
  }
  // The writer spells a whole double as an integer, so one branch can serve all numbers.
  if (has(Held.Doubles)) {
    const action = `${keyId === 0 ? '' : put(Entry.Key, 0)} doubles[at >> 1] = value; at += 2;`;
    branch(`typeof value === 'number' && value - value === 0`, action);
  } else if (has(Held.Integers)) {
    const isInteger = `typeof value === 'number' && (value | 0) === value && !Object.is(value, -0)`;
    branch(isInteger, put(Entry.Int, 'value'));
  }
  const literal = `value ? ${Literal.True} : ${Literal.False}`;
  if (has(Held.Booleans)) branch(`typeof value === 'boolean'`, put(Entry.Literal, literal));
  if (has(Held.Nulls)) branch('value === null', put(Entry.Literal, Literal.Null));
  if (held & Held.Objects) {
    const call = `writeGlanced(walk, value, ${glanceAsCode(plan.isDropIn)}, ${place})`;
    branch(`typeof value === 'object' && value !== null`, handOver(call, onPause));
  }
  return code;
}
