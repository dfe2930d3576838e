// Compiles walkers for hot shapes and arrays. Each has its own type feedback, so the engine turns
// property reads and most checks into single instructions. A member has code for the types that
// its site has seen; any other value, and any object that is not as expected, goes the long way.
import { types } from 'node:util';
import { compile, quote } from '../codegen.js';
import { Entry, Literal } from '../tape.js';
import { MembersFrame, openArray, pauseArray, writeArray } from './containers.js';
import { type ItemsWalker, type Plan, Seen, type Shape, type Site, type Walker } from './plan.js';
import { writeConverted, writeObject, writeValue } from './rules.js';
import { doubles, words } from './tape.js';
import { type Walk, isAmong } from './walk.js';

/** In place of a key: the object has the shape's keys, and has been entered. */
export const CHECKED = -1;

function runtime(): Record<string, unknown> {
  const { isProxy } = types;
  return {
    words,
    doubles,
    isProxy,
    isAmong,
    writeValue,
    writeObject,
    writeConverted,
    writeArray,
    openArray,
  };
}

const ARGUMENTS = 'walk, value, key, site, at, depth';
/** The long way: from the start, and once `toJSON` has been read, which may be a getter. */
const GENERAL = `writeObject(${ARGUMENTS})`;
const CONVERTED = 'writeConverted(walk, value, toJSON, key, site, at, depth)';

export function compileObjectWalker(plan: Plan, shape: Shape): Walker | undefined {
  const { ownKeys, keys, sites } = shape;
  const pause = (walk: Walk, object: object, next: number, at: number, depth: number) => {
    const frame = new MembersFrame(walk, object, keys, sites, undefined, depth);
    frame.next = next;
    return walk.pause(frame, at);
  };
  const members = keys.map(
    (key, i) => `
      item = value[${quote(key)}];
      ${writeItem(plan, sites[i], `site${i}`, quote(key), {
        afterCall: `if (at >>> 0 >= walk.room) return pause(walk, value, ${i + 1}, at, depth);`,
        ifLeftOut: '',
      })}`,
  );
  // Keys are checked first, so that the reads after that see one kind of object only.
  return compile(
    { ...runtime(), ownKeys, sites, pause },
    `${sites.map((_, i) => `const site${i} = sites[${i}];`).join(' ')}
    return function walkObject(${ARGUMENTS}) {
      if (key !== ${CHECKED}) {
        if (${plan.isDropIn ? 'isProxy(value) ||' : ''} Array.isArray(value) || ArrayBuffer.isView(value)
          || at >= walk.room || depth >= walk.deepest) return ${GENERAL};
        let count = 0;
        for (const name in value) {
          if (count === ${ownKeys.length} || name !== ownKeys[count++]
            || !Object.prototype.hasOwnProperty.call(value, name)) return ${GENERAL};
        }
        if (count !== ${ownKeys.length} || isAmong(walk.ancestors, depth, value)) return ${GENERAL};
        const toJSON = value.toJSON;
        if (Object.getPrototypeOf(value) !== Object.prototype) return ${plan.isDropIn ? CONVERTED : GENERAL};
        if (toJSON !== undefined) return ${CONVERTED};
        walk.ancestors[depth] = value;
      }
      let item, end;
      ${putEntry(`${Entry.Open << 16} | site.keyId`, 1)}
      ${members.join('')}
      ${putEntry(Entry.Close << 16, 1)}
      return at;
    };`,
  );
}

export function compileArrayWalkers(
  plan: Plan,
  inner: Site,
): { array: Walker; items: ItemsWalker } | undefined {
  const item = writeItem(plan, inner, 'inner', 'index', {
    afterCall: '',
    ifLeftOut: putEntry(Entry.Literal << 16, Literal.Null),
  });
  return compile(
    { ...runtime(), inner, pauseArray },
    `function items(walk, value, index, length, site, at, depth) {
      for (let item, end; index < length && at >>> 0 < walk.room; index++) {
        item = value[index];
        ${item}
      }
      return index < length || at < 0 ? pauseArray(walk, value, index, length, site, at, depth) : at;
    }
    function array(${ARGUMENTS}) {
      if (!Array.isArray(value) || depth >= walk.deepest) return ${GENERAL};
      const toJSON = value.toJSON;
      if (toJSON !== undefined) return ${CONVERTED};
      const length = value.length;
      if (length === 0) {
        ${putEntry(`${Entry.Literal << 16} | site.keyId`, Literal.EmptyArray)}
        return at;
      }
      if (isAmong(walk.ancestors, depth, value)) return writeArray(walk, value, site, at, depth);
      walk.ancestors[depth] = value;
      if (typeof length !== 'number' || (length | 0) !== length) return openArray(walk, value, length, site, at, depth);
      ${putEntry(`${Entry.Open << 16} | site.keyId`, 0)}
      at = items(walk, value, 0, length, site, at, depth);
      if (at < 0) return at;
      ${putEntry(Entry.Close << 16, 0)}
      return at;
    }
    return { array, items };`,
  );
}

function putEntry(head: number | string, payload: number | string): string {
  return `words[at] = ${payload}; words[at + 1] = ${head}; at += 2;`;
}

/** Code that writes `item`. */
function writeItem(
  plan: Plan,
  { seen, keyId }: Site,
  site: string,
  key: string,
  { afterCall, ifLeftOut }: { afterCall: string; ifLeftOut: string },
): string {
  const entry = (tag: Entry, payload: number | string) => putEntry((tag << 16) | keyId, payload);
  const branches: [Seen, string][] = [
    [
      Seen.String,
      `if (typeof item === 'string' && (walk.textRoom -= item.length) >= 0 ${plan.isCanonical ? '&& item.isWellFormed()' : ''}) {
        walk.text += item; ${entry(Entry.String, 'item.length')}
      }`,
    ],
    [
      Seen.Double,
      `if (typeof item === 'number' && item - item === 0) {
        ${keyId === 0 ? '' : entry(Entry.Key, 0)} doubles[at >> 1] = item; at += 2;
      }`,
    ],
    [
      Seen.Int,
      `if (typeof item === 'number' && (item | 0) === item && (item !== 0 || 1 / item > 0)) {
        ${entry(Entry.Int, 'item')}
      }`,
    ],
    [
      Seen.Boolean,
      `if (typeof item === 'boolean') { ${entry(Entry.Literal, `item ? ${Literal.True} : ${Literal.False}`)} }`,
    ],
    [Seen.Null, `if (item === null) { ${entry(Entry.Literal, Literal.Null)} }`],
  ];
  // The writer spells a whole double as an integer, so one branch serves all numbers.
  const wanted = seen & Seen.Double ? seen & ~Seen.Int : seen;
  const rest = `walk, item, ${key}, ${site}, at, depth + 1`;
  const toWalker = `typeof item === 'object' && item !== null ? ${site}.walker(${rest}) :`;
  return `${branches.map(([type, code]) => (wanted & type ? `${code} else ` : '')).join('')} {
    end = ${seen & Seen.Object ? toWalker : ''} writeValue(${rest});
    ${ifLeftOut ? `if (end === at) { ${ifLeftOut} } else` : ''} at = end;
    ${afterCall}
  }`;
}
