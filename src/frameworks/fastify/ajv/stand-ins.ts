// Chooses the Number that ajv is shown in place of a BigInt. The nearest double will not do:
// 2^63 - 1 would fail `exclusiveMaximum: 2 ** 63`, two ids in a row would fail `uniqueItems`, and
// every one would be even.
import { isUnsafe } from '../../fields/integers.js';
import type { Position } from '../../fields/position.js';
import { type Schema, schemasOf } from '../../fields/rules.js';

/** An integer, and the stand-in that `StandIns` gives it. */
export interface Shown {
  readonly exact: bigint;
  readonly position: Position;
  standIn: number;
}

/** Large, but small enough for ajv's division to find any remainder. */
const SMALL_STAND_INS = 2 ** 50;
const LARGEST_MODULUS = 2 ** 24;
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
  constructor(schemas: readonly Schema[], usesData: boolean) {
    const numbers = schemas.flatMap((schema) => Object.values(schema).flatMap(numbersIn));
    this.bounds = [...new Set(numbers.filter((bound) => Math.abs(bound) >= SMALL_STAND_INS))];
    this.comparesValues = usesData || schemas.some(({ uniqueItems }) => uniqueItems);
    this.hasMultiples = !usesData && schemas.some(({ multipleOf }) => multipleOf);
  }

  /** Whether the schema could tell this double from an integer that rounds to it. */
  isInDoubt(rounded: number): boolean {
    if (this.hasMultiples || this.comparesValues) return true;
    return !Number.isFinite(rounded) || this.bounds.includes(rounded);
  }

  /** A Number that compares with every bound as the integer does. */
  near(exact: bigint): number {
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

  choose(integers: readonly Shown[]): void {
    for (const each of integers) each.standIn = this.near(each.exact);
    if (!this.comparesValues && !this.hasMultiples) return;
    const large = integers.filter(({ standIn }) => isUnsafe(standIn));
    if (this.comparesValues) this.separate(large);
    if (this.hasMultiples) this.keepRemainders(large);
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

  /** For `multipleOf`, takes a smaller Number with the same remainders, if no bound is in the way. */
  private keepRemainders(integers: Shown[]): void {
    const serials = new Map<bigint, number>();
    for (const each of integers) {
      const modulus = modulusOf(each.position);
      const base = Math.sign(each.standIn) * SMALL_STAND_INS;
      if (modulus === 1 || this.hasBoundBetween(base, each.standIn)) continue;
      const serial = serials.get(each.exact) ?? serials.size + 1;
      serials.set(each.exact, serial);
      const multiple = (Math.ceil(SMALL_STAND_INS / modulus) + serial) * modulus;
      each.standIn = Math.sign(base) * multiple + Number(each.exact % BigInt(modulus));
    }
  }

  private hasBoundBetween(a: number, b: number): boolean {
    return this.bounds.some((bound) => bound >= Math.min(a, b) && bound <= Math.max(a, b));
  }
}

/** A common multiple of each `multipleOf` that is an integer. */
function modulusOf({ rules }: Position): number {
  let modulus = 1;
  for (const schema of schemasOf(rules)) {
    const divisor = schema.multipleOf as number;
    if (Number.isInteger(divisor) && divisor > 0 && modulus % divisor !== 0) modulus *= divisor;
  }
  return modulus <= LARGEST_MODULUS ? modulus : 1;
}

/** The numbers in the value of a keyword, such as `enum`. Subschemas have rules of their own. */
function numbersIn(value: unknown): number[] {
  const inner = typeof value === 'object' && value !== null ? Object.values(value) : [];
  return [value, ...inner.flat()].filter((each) => typeof each === 'number');
}
