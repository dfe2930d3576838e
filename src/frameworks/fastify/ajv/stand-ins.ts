// Chooses the Number that ajv is shown in place of a BigInt. The nearest double will not do:
// 2^63 - 1 would fail `exclusiveMaximum: 2 ** 63`, two ids in a row would fail `uniqueItems`, and
// every one would be even.
import { isUnsafe } from '../../fields/integers.js';
import type { Position } from '../../fields/position.js';
import { type Schema, schemasOf } from '../../fields/rules.js';
import { Multiples } from './multiples.js';

/** An integer, and the stand-in that `StandIns` gives it. */
export interface Shown {
  readonly exact: bigint;
  /** Without one, any part of the schema may apply. */
  readonly position?: Position;
  standIn: number;
}

/** Large, but small enough for ajv's division to find any remainder. */
const SMALL_STAND_INS = 2 ** 50;
/** Where none of this many doubles in a row gives the right remainders, hardly any will. */
const MOST_TRIES = 256;
/** Takes the place of an integer that is past all doubles, since ajv checks no bound of Infinity. */
const HUGE = 1.79e308;
/** From here on a Number is spelled with an exponent, and can be as short as "1e+21". */
const FIRST_WITH_EXPONENT = 1e21;
const LONG_SPELLING = 20;

const double = new Float64Array(1);
const bits = new BigInt64Array(double.buffer);

function neighbour(value: number, direction: 1 | -1): number {
  double[0] = value;
  bits[0] += BigInt(value > 0 ? direction : -direction);
  return double[0];
}

export class StandIns {
  /** Every large number in the schema, since any of them may be a bound. */
  private readonly bounds: number[];
  private readonly comparesValues: boolean;
  private readonly hasMultiples: boolean;

  /** Takes a schema and all its subschemas. With `$data`, a schema compares one value with another. */
  constructor(
    private readonly schemas: readonly Schema[],
    private readonly usesData: boolean,
  ) {
    this.bounds = boundsIn(schemas);
    this.comparesValues = usesData || schemas.some(({ uniqueItems }) => uniqueItems);
    this.hasMultiples = schemas.some(({ multipleOf }) => multipleOf);
  }

  /** Whether the schema could tell this double from an integer that rounds to it. */
  isInDoubt(rounded: number): boolean {
    if (this.hasMultiples || this.comparesValues) return true;
    return !Number.isFinite(rounded) || this.bounds.includes(rounded);
  }

  /** A Number that compares with every bound as the integer does. */
  private near(exact: bigint): number {
    const { bounds } = this;
    const rounded = Number(exact);
    if (!isUnsafe(rounded)) return rounded;
    if (!Number.isFinite(rounded)) {
      const beyond = bounds.map((bound) => neighbour(Math.abs(bound), 1)).filter(Number.isFinite);
      return Math.sign(rounded) * Math.max(HUGE, ...beyond);
    }
    const isBound = bounds.includes(rounded);
    // ajv may make a text of it, which should be too long wherever the digits are.
    const isShort = Math.abs(rounded) >= FIRST_WITH_EXPONENT && `${rounded}`.length < LONG_SPELLING;
    if (isBound ? BigInt(rounded) === exact : !isShort) return rounded;
    const next = neighbour(rounded, exact > rounded ? 1 : -1);
    return isBound || !bounds.includes(next) ? next : rounded;
  }

  /** Returns an integer for which no Number gets the right answer from `multipleOf`, if any. */
  choose<Each extends Shown>(integers: readonly Each[]): Each | undefined {
    for (const each of integers) each.standIn = this.near(each.exact);
    if (!this.comparesValues && !this.hasMultiples) return undefined;
    const large = integers.filter(({ standIn }) => isUnsafe(standIn));
    if (this.comparesValues) this.separate(large);
    return this.hasMultiples ? this.keepRemainders(large) : undefined;
  }

  /** Gives different integers different stand-ins, in their order, if the bounds leave room. */
  private separate(integers: Shown[]): void {
    let previous: Shown | undefined;
    for (const each of integers.sort((a, b) => (a.exact < b.exact ? -1 : 1))) {
      if (previous?.exact === each.exact) {
        each.standIn = previous.standIn;
      } else if (previous && each.standIn <= previous.standIn) {
        const unused = neighbour(previous.standIn, 1);
        if (!this.hasBoundBetween(each.standIn, unused)) each.standIn = unused;
      }
      previous = each;
    }
  }

  /** Moves each stand-in that `multipleOf` would misjudge. Equal integers move together. */
  private keepRemainders<Each extends Shown>(integers: Each[]): Each | undefined {
    const groups = new Map<bigint, Each[]>();
    for (const each of integers) {
      if (!groups.get(each.exact)?.push(each)) groups.set(each.exact, [each]);
    }
    const taken = new Set(this.comparesValues ? integers.map(({ standIn }) => standIn) : []);
    // Where each search has ended, so that many unique items do not take quadratic time.
    const reached = new Map<string, number>();

    for (const [exact, group] of groups) {
      const positions = [...new Set(group.map(({ position }) => position))];
      const schemas = positions.flatMap((each) => (each ? schemasOf(each.rules) : this.schemas));
      const divisors = schemas.map(({ multipleOf }) => multipleOf).filter(Boolean);
      if (!divisors.every((each) => typeof each === 'number')) return group[0];
      const multiples = new Multiples(exact, divisors);
      if (multiples.agreeWith(group[0].standIn)) continue;
      // Another value may be compared with this one, which must then stay where it is.
      if (this.usesData) return group[0];

      const sign = exact < 0n ? -1 : 1;
      const size = exact < 0n ? -exact : exact;
      const isSeenByAll = positions.some((each) => each?.hasEverything);
      const bounds = (isSeenByAll ? this.bounds : boundsIn(schemas)).map((bound) => bound * sign);
      const low = Math.max(SMALL_STAND_INS, ...bounds.filter((bound) => bound <= size));
      const high = Math.min(...bounds.filter((bound) => bound >= size));
      const search = `${sign * low} ${multiples.step}`;
      const fits = (found: number) => multiples.agreeWith(found) && !taken.has(sign * found);
      const found = findMultiple(multiples.step, reached.get(search) ?? low, high, fits);
      if (found === undefined) return group[0];
      for (const each of group) each.standIn = sign * found;
      if (!this.comparesValues) continue;
      taken.add(sign * found);
      reached.set(search, found);
    }
    return undefined;
  }

  private hasBoundBetween(a: number, b: number): boolean {
    return this.bounds.some((bound) => bound >= Math.min(a, b) && bound <= Math.max(a, b));
  }
}

/** The first double that fits, of those nearest to the multiples of `step` between two bounds. */
function findMultiple(step: bigint, low: number, high: number, fits: (found: number) => boolean) {
  let found = low;
  for (let tries = 0; tries < MOST_TRIES && found < Number.MAX_VALUE; tries++) {
    const least = BigInt(Math.ceil(neighbour(found, 1)));
    found = Number(((least + step - 1n) / step) * step);
    if (found >= high) break;
    if (fits(found)) return found;
  }
  return undefined;
}

function boundsIn(schemas: readonly Schema[]): number[] {
  const numbers = schemas.flatMap((schema) => Object.values(schema).flatMap(numbersIn));
  return [...new Set(numbers.filter((bound) => Math.abs(bound) >= SMALL_STAND_INS))];
}

/** The numbers in the value of a keyword, such as `enum`. Subschemas have rules of their own. */
function numbersIn(value: unknown): number[] {
  const inner = typeof value === 'object' && value !== null ? Object.values(value) : [];
  return [value, ...inner.flat()].filter((each) => typeof each === 'number');
}
