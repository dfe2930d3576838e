// Tells from an object's members which branches of a union cannot be its own. In doubt a branch
// stays, since ajv has yet to coerce the members and to fill in defaults.
import { type Rule, closureOf } from './rules.js';

type Members = Record<string, unknown>;

export interface BranchTest {
  readonly branch: Rule;
  rulesOut(object: Members): boolean;
}

/** Takes all the rules for one value, and gives a test for each branch that has any marks. */
export function branchTestsOf(rules: readonly Rule[]): BranchTest[] {
  const hasNoDefault = (name: string) =>
    rules.every(({ named }) => named.get(name)?.schema?.default === undefined);
  return rules
    .flatMap(({ branches }) => branches)
    .flatMap((branch) => {
      const parts = closureOf([branch], (rule) => rule.parts);
      const tags = parts.flatMap((rule) => rule.tags);
      const required = parts.flatMap((rule) => rule.required).filter(hasNoDefault);
      const { unless } = branch;
      if (tags.length === 0 && required.length === 0 && !unless) return [];
      const rulesOut = (object: Members) =>
        required.some((name) => !(name in object)) ||
        tags.some(([name, allowed]) => contradicts(object[name], allowed)) ||
        (unless !== undefined && meets(object, unless));
      return { branch, rulesOut };
    });
}

function meets(object: Members, { tags, required }: Rule): boolean {
  return (
    required.every((name) => object[name] !== undefined) &&
    tags.every(([name, allowed]) => allowed.includes(object[name]))
  );
}

function contradicts(value: unknown, allowed: unknown[]): boolean {
  if (value !== null && !PRIMITIVE_TYPES.includes(typeof value)) return false;
  return !allowed.some((each) =>
    typeof each === typeof value ? each === value : asNumber(each) === asNumber(value),
  );
}

const PRIMITIVE_TYPES = ['string', 'number', 'bigint', 'boolean'];

/** The same for any two values of different types that ajv can coerce into one another. */
function asNumber(value: unknown): number {
  return value === 'true' ? 1 : value === 'false' ? 0 : Number(value);
}
