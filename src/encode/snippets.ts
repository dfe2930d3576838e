// The code that compiled walkers have for one member.
import { Entry, Literal } from '../tape.js';
import { type Plan, Seen, type Site } from './plan.js';

export function putEntry(head: number | string, payload: number | string): string {
  return `words[at] = ${payload}; words[at + 1] = ${head}; at += 2;`;
}

/** A chain of `if ... else` that writes `item`, if it is a primitive of a type seen at the site. */
export function primitiveBranches(plan: Plan, { seen, keyId }: Site): string {
  const entry = (tag: Entry, payload: number | string) => putEntry((tag << 16) | keyId, payload);
  const branches: [Seen, string][] = [
    [
      Seen.String,
      `if (typeof item === 'string' && (walk.textRoom -= size = item.length) >= 0 ${plan.isCanonical ? '&& item.isWellFormed()' : ''}) {
        walk.text += item; ${entry(Entry.String, 'size')}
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
      `if (typeof item === 'number' && (item | 0) === item && !Object.is(item, -0)) {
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
  return branches.map(([type, code]) => (wanted & type ? `${code} else ` : '')).join('');
}
