// All the rules that apply to one value. What follows from a set of rules is worked out once, so
// that a walk over a document costs a few property reads for each value.
import { type BranchTest, branchTestsOf } from './branches.js';
import type { Range } from './integers.js';
import { EVERYTHING, type Key, type Rule, closureOf, reachableFrom } from './rules.js';

type Members = Record<string, unknown>;

/** ajv takes a value out of an array of one, if its schema has one of these types. */
const SCALAR_TYPES = ['string', 'number', 'integer', 'boolean', 'null'];

/** A client can combine tags and patterns in more ways than are worth the memory. */
const MOST_NARROWED = 256;
const MOST_KNOWN = 10_000;

export class Position {
  readonly rules: readonly Rule[];
  readonly types: ReadonlySet<string>;
  /** Not empty if the value is always a BigInt. */
  readonly ranges: readonly Range[];
  /** The members that some rule names. */
  readonly names: readonly string[];
  /** Whether a rule other than `EVERYTHING` applies to further members. */
  readonly describesOtherMembers: boolean;
  readonly hasItems: boolean;
  readonly hasEverything: boolean;

  private readonly hasPatterns: boolean;
  private readonly branchTests: readonly BranchTest[];
  private readonly narrowed = new Map<string, Position>();
  private readonly named = new Map<Key, Position | undefined>();
  private knownMembers: readonly Position[] | undefined;
  private otherMembers: Position | undefined;
  private otherItems: Position | undefined;
  private knownOnlyItem: Position | undefined;
  private knownPrimitive: Position | undefined;
  private knownToLeadToField: boolean | undefined;

  static ofRoot(rules: readonly Rule[]): Position {
    return new Position(rules, [], new Map());
  }

  /** `known` is shared below one root, so that a recursive schema has only so many positions. */
  private constructor(
    private readonly seeds: readonly Rule[],
    ruledOut: readonly Rule[],
    private readonly known: Map<string, Position>,
  ) {
    const rules = closureOf(seeds, ({ parts, branches }) => [
      ...parts,
      ...branches.filter((branch) => !ruledOut.includes(branch)),
    ]);
    this.rules = rules;
    this.types = new Set(rules.flatMap(({ types }) => types));
    this.ranges = rules.flatMap(({ range }) => range ?? []);
    for (const { named } of rules) for (const key of named.keys()) this.named.set(key, undefined);
    const keys = [...this.named.keys()];
    this.names = keys.filter((key) => typeof key === 'string');
    this.hasPatterns = rules.some(({ patterns }) => patterns.length > 0);
    this.hasItems = keys.length > this.names.length || rules.some(({ otherItems }) => otherItems);
    this.hasEverything = rules.includes(EVERYTHING);
    this.describesOtherMembers =
      this.hasPatterns || rules.some((rule) => rule !== EVERYTHING && rule.otherMembers);
    this.branchTests = branchTestsOf(rules);
  }

  /** The position of each of `names`. */
  get members(): readonly Position[] {
    return (this.knownMembers ??= this.names.map((name) => this.below(name)));
  }

  /** Whether a value here or further in is always a BigInt. */
  get leadsToField(): boolean {
    return (this.knownToLeadToField ??= reachableFrom(this.rules).some(({ range }) => range));
  }

  /** The position of a member that is not among `names`, or `undefined` for one that is. */
  otherMember(name: string): Position | undefined {
    if (this.named.has(name)) return undefined;
    return this.hasPatterns ? this.below(name) : (this.otherMembers ??= this.below(name));
  }

  item(index: number): Position {
    if (this.named.size === this.names.length || !this.named.has(index)) {
      return (this.otherItems ??= this.below(index));
    }
    const position = this.named.get(index) ?? this.below(index);
    this.named.set(index, position);
    return position;
  }

  /** The position of the item in an array of one, which ajv may put in the array's place. */
  get onlyItem(): Position {
    if (this.knownOnlyItem) return this.knownOnlyItem;
    const isUnwrapped = SCALAR_TYPES.some((type) => this.types.has(type));
    const outer = isUnwrapped ? this.seeds.filter(({ schema }) => schema) : [];
    return (this.knownOnlyItem = this.of([...outer, ...this.item(0).seeds]));
  }

  /** Where a schema wants an array, ajv wraps a primitive in one, and the items' rules apply too. */
  get ofPrimitive(): Position {
    return (this.knownPrimitive ??= this.types.has('array')
      ? this.of([...this.seeds, ...this.item(0).seeds])
      : this);
  }

  /** Leaves out the branches of a union that the object's members rule out. */
  ofObject(object: Members): Position {
    if (this.branchTests.length === 0) return this;
    let outcomes = '';
    for (const { rulesOut } of this.branchTests) outcomes += rulesOut(object) ? '0' : '1';
    let position = this.narrowed.get(outcomes);
    if (position === undefined) {
      const failed = this.branchTests.filter((_, at) => outcomes[at] === '0');
      const ruledOut = failed.map(({ branch }) => branch);
      position = new Position(this.seeds, ruledOut, this.known);
      if (this.narrowed.size < MOST_NARROWED) this.narrowed.set(outcomes, position);
    }
    return position;
  }

  private below(key: Key): Position {
    return this.of(this.rules.flatMap((rule) => rule.rulesFor(key)));
  }

  private of(rules: Rule[]): Position {
    const seeds = [...new Set(rules)].sort((a, b) => a.id - b.id);
    const name = seeds.map(({ id }) => id).join();
    const position = this.known.get(name) ?? new Position(seeds, [], this.known);
    if (this.known.size < MOST_KNOWN) this.known.set(name, position);
    return position;
  }
}
