// Paths and JSON schemas both say something about the values at certain places in a document. A
// rule is one step of a path, or one subschema, so that a single walk can follow either.
import { spellPaths } from '../../options/paths.js';
import { ANY_INTEGER, type Range } from './integers.js';

/** The name of a member, or the index of an item. */
export type Key = string | number;

export type Schema = Readonly<Record<string, unknown>>;

export class Rule {
  private static count = 0;
  readonly id = Rule.count++;

  /** The rules for what is inside the value. */
  readonly named = new Map<Key, Rule>();
  readonly patterns: [RegExp, Rule][] = [];
  otherMembers: Rule | undefined;
  otherItems: Rule | undefined;

  /** Further rules for the value itself: those that always apply, and those that may. */
  readonly parts: Rule[] = [];
  readonly branches: Rule[] = [];
  /** How the objects of a union differ: members that hold one of a few values, or must be there. */
  readonly tags: [string, unknown[]][] = [];
  required: readonly string[] = [];
  /** For an `else`, its `if`, where that asks for nothing but tags and required members. */
  unless: Rule | undefined;

  /** The JSON types that the value is meant to have. */
  types: readonly string[] = [];
  /** Present if the value is always a BigInt. */
  range: Range | undefined;

  constructor(readonly schema?: Schema) {}

  rulesFor(key: Key): Rule[] {
    const matching = this.patterns.filter(([name]) => typeof key === 'string' && name.test(key));
    const rules = [this.named.get(key), ...matching.map(([, rule]) => rule)].filter(isRule);
    if (rules.length > 0) return rules;
    return [typeof key === 'string' ? this.otherMembers : this.otherItems].filter(isRule);
  }
}

function isRule(rule: Rule | undefined): rule is Rule {
  return rule !== undefined;
}

/** Applies to a value and to all that is inside it. */
export const EVERYTHING = new Rule();
EVERYTHING.otherMembers = EVERYTHING.otherItems = EVERYTHING;

/** The rules, and all that `next` leads to from them. */
export function closureOf(rules: readonly Rule[], next: (rule: Rule) => readonly Rule[]): Rule[] {
  const found = new Set(rules);
  for (const rule of found) for (const each of next(rule)) found.add(each);
  return [...found];
}

/** The rules, and all those for the same value or for one inside it. */
export function reachableFrom(rules: readonly Rule[]): Rule[] {
  return closureOf(rules, (rule) => [
    ...rule.parts,
    ...rule.branches,
    ...rule.named.values(),
    ...rule.patterns.map(([, each]) => each),
    ...[rule.otherMembers, rule.otherItems].filter(isRule),
  ]);
}

export function schemasOf(rules: readonly Rule[]): Schema[] {
  return rules.map(({ schema }) => schema).filter((schema) => schema !== undefined);
}

/** The rule for a whole document, by which the values at a path are always BigInts. */
export function ruleOfPath(path: string): Rule {
  const root = new Rule();
  let last = root;
  // The codec spells a step as `*`, as `#` and an index, or as `k` and the code units of a name.
  for (const step of spellPaths(path).split('/').slice(1)) {
    const next = new Rule();
    if (step === '*') last.otherMembers = last.otherItems = next;
    else last.named.set(step[0] === '#' ? Number(step.slice(1)) : nameOf(step), next);
    last = next;
  }
  last.range = ANY_INTEGER;
  return root;
}

function nameOf(step: string): string {
  return String.fromCharCode(...step.split('.').slice(1).map(Number));
}
