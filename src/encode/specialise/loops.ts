// Compiles the walker's two loops anew for a hot shape or site. A copy has type feedback of its own,
// so V8 reads a member in an instruction or two, where the shared loop must search for it.
//
// A copy reads what the shared loop would, in the same order. It writes the primitives that the
// rulebook has called plain, and hands every other value to the walker.
import { canCompile, compile, quote } from '../../codegen.js';
import { Entry, Literal } from '../../tape.js';
import { UNUSUAL, glanceAsCode } from '../rules/glance.js';
import { ALL_WRITTEN, Held, type Shape, type Site, type Specialiser } from '../walk/plan.js';
import { TEXT_IN_A_WINDOW, doubles, words } from '../walk/tape.js';
import { pauseMembers, writeAfterGlance, writeUnexpected, writeValue } from '../walk/values.js';
import { Bracket, type Walk } from '../walk/walk.js';

const SCOPE = { words, doubles, writeValue, writeAfterGlance, UNUSUAL };

/** A loop keeps these in variables, except while the walker is at work. */
const LOAD = 'at = walk.at; text = walk.text;';
const STORE = 'walk.at = at; walk.text = text;';

/** V8 learns nothing from `typeof`, and would look up `value.length` for each kind of string. */
const LENGTH = '`${value}`.length';

/** A chain of `if ... else` that writes `value`, if it is a primitive of a type that the site has held. */
function primitiveBranches({ plan, held, keyId }: Site): string {
  if (!plan.mode.hasPlainPrimitives) return '';
  const put = (entry: Entry, payload: number | string) =>
    `words[at] = ${payload}; words[at + 1] = ${(entry << 16) | keyId}; at += 2;`;
  const branches: [Held, condition: string, action: string][] = [
    [
      Held.Strings,
      `typeof value === 'string' && (size = ${LENGTH}) + text.length < ${TEXT_IN_A_WINDOW}`,
      `text += value; ${put(Entry.String, 'size')}`,
    ],
    [
      Held.Doubles,
      `typeof value === 'number' && value - value === 0`,
      `${keyId === 0 ? '' : put(Entry.Key, 0)} doubles[at >> 1] = value; at += 2;`,
    ],
    [
      Held.Integers,
      `typeof value === 'number' && (value | 0) === value && !Object.is(value, -0)`,
      put(Entry.Int, 'value'),
    ],
    [
      Held.Booleans,
      `typeof value === 'boolean'`,
      put(Entry.Literal, `value ? ${Literal.True} : ${Literal.False}`),
    ],
    [Held.Nulls, 'value === null', put(Entry.Literal, Literal.Null)],
  ];
  // The writer spells a whole double as an integer, so one branch serves all numbers.
  const wanted = held & Held.Doubles ? held & ~Held.Integers : held;
  return branches
    .map(([type, condition, action]) =>
      wanted & type ? `if (${condition}) { ${action} } else ` : '',
    )
    .join('');
}

/** Code that has the walker write `value`, and runs `onPause` if that pauses. */
function handOver(site: Site, names: string, onPause: string, otherwise?: string): string {
  const call = (write: string) =>
    `{ ${STORE} mayGoOn = ${write}; ${LOAD} if (!mayGoOn) { ${onPause} } }`;
  const forObject = `if (typeof value === 'object' && value !== null) ${call(`writeAfterGlance(walk, value, ${glanceAsCode(site.plan.mode.isDropIn)}, ${names})`)} else`;
  return `${site.held & Held.Objects ? forObject : ''} ${otherwise ?? call(`writeValue(walk, value, ${names})`)}`;
}

const enum Exit {
  Done = -1,
  Paused = -2,
}

function leave(walk: Walk, object: object, shape: Shape, exit: number, value: unknown): boolean {
  if (exit === Exit.Done) return walk.close(Bracket.Curly);
  if (exit >= 0) return writeUnexpected(walk, object, shape, exit, value);
  return pauseMembers(walk, object, shape, Exit.Paused - exit + 1);
}

export const compiledLoops: Specialiser = {
  isAvailable: canCompile,

  // V8 optimises a function again whenever a call in it is first reached. So all that is rare
  // leaves by the one call at the end, which every object reaches.
  forMembers(shape) {
    const { keys, sites, plan } = shape;
    const members = keys.map(quote).map((key, i) => {
      const site = sites[i];
      const exit = (code: number) => `exit = ${code}; break members;`;
      const needsWalker = site.held & Held.Others || !plan.mode.hasPlainPrimitives;
      const rest = handOver(
        site,
        `${key}, site${i}`,
        exit(Exit.Paused - i),
        needsWalker ? undefined : `{ ${exit(i)} }`,
      );
      return `value = object[${key}]; ${primitiveBranches(site)} ${rest}`;
    });
    return compile(
      { ...SCOPE, shape, sites, leave },
      `${sites.map((_, i) => `const site${i} = sites[${i}];`).join(' ')}
      return function loopOverMembers(walk, object) {
        let at, text, value, size, mayGoOn, exit = ${Exit.Done};
        ${LOAD}
        members: { ${members.join('\n')} }
        ${STORE}
        return leave(walk, object, shape, exit, value);
      };`,
    );
  },

  forItems(site) {
    return compile(
      { ...SCOPE, site },
      `return function loopOverItems(walk, array, index, length) {
        let at, text, size, mayGoOn;
        ${LOAD}
        while (index < length) {
          const value = array[index++];
          ${primitiveBranches(site)} ${handOver(site, 'index - 1, site', 'return index;')}
          if (at >= walk.room) { ${STORE} return index; }
        }
        ${STORE}
        return ${ALL_WRITTEN};
      };`,
    );
  },
};
