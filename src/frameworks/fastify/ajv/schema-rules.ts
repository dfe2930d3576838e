// Turns the schema of a compiled ajv validator into rules. They tell which values ajv will look at,
// and what the schema wants of them. ajv itself still gives every verdict.
import { DECLARED_RANGES } from '../../fields/integers.js';
import { EVERYTHING, Rule, type Schema } from '../../fields/rules.js';

/** What ajv keeps of a compiled schema. `refs` has the target of each `$ref`, by its address. */
export interface SchemaEnv {
  schema: unknown;
  baseId?: string;
  root?: SchemaEnv;
  refs?: Record<string, unknown>;
}

/** Where a subschema stands. One that is only tested, as under `not`, declares nothing. */
interface Scope {
  root: SchemaEnv;
  baseId: string;
  isTest: boolean;
}

/** Keywords that look no further into a value than `RuleMaker` follows them. Others see all of it. */
const SHALLOW_KEYWORDS = new Set(
  `$async $comment $defs $id $ref $schema definitions title description default example examples
  deprecated readOnly writeOnly type nullable format fjs_type allOf anyOf oneOf not if then else
  discriminator minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength
  pattern items prefixItems additionalItems contains minItems maxItems properties patternProperties
  additionalProperties propertyNames required minProperties maxProperties`.split(/\s+/),
);

/** With `declaresFields`, a value whose `format` is `int64` or `uint64` is always a BigInt. */
export function ruleOfSchema(env: SchemaEnv, declaresFields: boolean): Rule {
  return new RuleMaker(declaresFields).ofEnv(env, false);
}

class RuleMaker {
  private readonly declaring = new Map<object, Rule>();
  private readonly testing = new Map<object, Rule>();
  private readonly targets = new Map<SchemaEnv, Map<string, unknown>>();

  constructor(private readonly declaresFields: boolean) {}

  ofEnv(env: SchemaEnv, isTest: boolean): Rule {
    const scope = { root: env.root ?? env, baseId: env.baseId ?? '', isTest };
    return this.of(env.schema, scope, true);
  }

  private of(schema: unknown, scope: Scope, hasOwnBase = false): Rule {
    if (!isSchema(schema)) return new Rule({});
    const made = scope.isTest ? this.testing : this.declaring;
    let rule = made.get(schema);
    if (rule) return rule;
    made.set(schema, (rule = new Rule(schema)));
    if (!hasOwnBase && typeof schema.$id === 'string') {
      scope = { ...scope, baseId: addressOf(schema.$id, scope.baseId) };
    }
    if (!scope.isTest) this.declare(rule, schema);
    this.addMembers(rule, schema, scope);
    this.addItems(rule, schema, scope);
    this.addParts(rule, schema, scope);
    return rule;
  }

  private declare(rule: Rule, { type, nullable, format }: Schema): void {
    rule.types = [type ?? [], nullable === true ? 'null' : []].flat() as string[];
    if (this.declaresFields) rule.range = DECLARED_RANGES.find((range) => range.format === format);
  }

  private addMembers(rule: Rule, schema: Schema, scope: Scope): void {
    for (const [name, member] of entriesOf(schema.properties)) {
      rule.named.set(name, this.of(member, scope));
      const allowed = isSchema(member) && (member.enum ?? ('const' in member && [member.const]));
      if (Array.isArray(allowed) && !allowed.some(isObject)) {
        rule.tags.push([name, allowed]);
      }
    }
    rule.required = listOf(schema.required) as string[];
    for (const [pattern, member] of entriesOf(schema.patternProperties)) {
      rule.patterns.push([regExpOf(pattern), this.of(member, scope)]);
    }
    const { additionalProperties: others } = schema;
    if (isSchema(others)) rule.otherMembers = this.of(others, scope);
  }

  private addItems(rule: Rule, schema: Schema, scope: Scope): void {
    const { items, prefixItems, additionalItems } = schema;
    const [first, others] = Array.isArray(items) ? [items, additionalItems] : [prefixItems, items];
    listOf(first).forEach((item, index) => rule.named.set(index, this.of(item, scope)));
    if (isSchema(others)) rule.otherItems = this.of(others, scope);
  }

  private addParts(rule: Rule, schema: Schema, scope: Scope): void {
    const { parts, branches } = rule;
    const test = { ...scope, isTest: true };
    const rulesOf = (schemas: unknown[], within: Scope) =>
      schemas.filter(isSchema).map((each) => this.of(each, within));

    if (typeof schema.$ref === 'string') parts.push(this.ofReference(schema.$ref, scope));
    parts.push(...rulesOf(listOf(schema.allOf), scope));
    branches.push(...rulesOf([...listOf(schema.anyOf), ...listOf(schema.oneOf)], scope));
    branches.push(...rulesOf([schema.not, schema.if], test));
    if (isSchema(schema.else)) {
      const branch = new Rule({});
      branch.parts.push(this.of(schema.else, scope));
      if (asksOnlyForTags(schema.if)) branch.unless = this.of(schema.if, test);
      branches.push(branch);
    }
    if (isSchema(schema.then)) {
      const branch = new Rule({});
      branch.parts.push(...rulesOf([schema.if], test), this.of(schema.then, scope));
      branches.push(branch);
    }
    const dependent = [...entriesOf(schema.dependencies), ...entriesOf(schema.dependentSchemas)];
    for (const [name, each] of dependent) {
      const branch = new Rule({});
      branch.required = [name];
      branch.parts.push(...rulesOf([each], scope));
      branches.push(branch);
    }
    if (isSchema(schema.contains)) {
      const container = new Rule({});
      container.otherItems = this.of(schema.contains, test);
      branches.push(container);
    }
    if (Object.entries(schema).some(seesAll)) parts.push(EVERYTHING);
  }

  private ofReference(reference: string, scope: Scope): Rule {
    const { root, baseId, isTest } = scope;
    const target = this.targetsIn(root).get(addressOf(reference, baseId));
    if (target === undefined) return EVERYTHING;
    // A schema with no `$ref` of its own is kept as it is.
    return isEnv(target) ? this.ofEnv(target, isTest) : this.of(target, scope);
  }

  /** What the references of one document lead to, by their addresses. */
  private targetsIn(root: SchemaEnv): Map<string, unknown> {
    if (!this.targets.has(root)) {
      const entries = Object.entries({ [root.baseId ?? '']: root, ...root.refs });
      this.targets.set(root, new Map(entries.map(([key, target]) => [addressOf(key, ''), target])));
    }
    return this.targets.get(root)!;
  }
}

function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null;
}

function asksOnlyForTags(schema: unknown): boolean {
  if (!isSchema(schema)) return false;
  const { type = 'object', required: _, properties, ...others } = schema;
  const isTag = ([, member]: [string, unknown]) => {
    const entries = entriesOf(member);
    return entries.length === 1 && /^(?:const|enum)$/.test(entries[0][0]) && !seesAll(entries[0]);
  };
  return (
    type === 'object' && Object.keys(others).length === 0 && entriesOf(properties).every(isTag)
  );
}

function seesAll([keyword, value]: [string, unknown]): boolean {
  if (keyword === 'enum' && Array.isArray(value)) return value.some(isObject);
  return keyword === 'const' ? isObject(value) : !SHALLOW_KEYWORDS.has(keyword);
}

/** Two references give the same address if ajv takes them for the same. */
function addressOf(reference: string, baseId: string): string {
  const base = URL.canParse(baseId, 'schema:/') ? new URL(baseId, 'schema:/') : 'schema:/';
  const address = URL.canParse(reference, `${base}`) ? new URL(reference, base).href : reference;
  return address.replace(/#\/?$/, '').replace(/%[0-7][\dA-F]/gi, decodeURIComponent);
}

/** ajv reads a pattern as Unicode unless it is told not to, and then one may be invalid as such. */
function regExpOf(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return new RegExp(pattern);
  }
}

export function isSchema(value: unknown): value is Schema {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isEnv(value: unknown): value is SchemaEnv {
  return isSchema(value) && 'schema' in value && 'refs' in value;
}

function entriesOf(value: unknown): [string, unknown][] {
  return isSchema(value) ? Object.entries(value) : [];
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
