// `multipleOf` for an integer that no double holds. ajv divides doubles, so it must be shown one
// for which that gives the answers of exact arithmetic.
import { decimalOf } from '../../fields/integers.js';

function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? a : gcd(b, a % b);
}

/** The least positive integer that is a multiple of the divisor, as the schema spells it. */
function leastMultipleOf(divisor: number): bigint {
  if (Number.isInteger(divisor)) return BigInt(divisor);
  const { digits, exponent } = decimalOf(`${divisor}`)!;
  return BigInt(digits) / gcd(BigInt(digits), 10n ** BigInt(-exponent));
}

/** As ajv does it. `parseInt` makes it refuse a quotient that is spelled with an exponent. */
function seemsMultiple(value: number, divisor: number): boolean {
  const quotient = value / divisor;
  return Number.isInteger(quotient) && Math.abs(quotient) < 1e21;
}

/** Which of some divisors divide an integer. */
export class Multiples {
  /** The least common multiple of those that do. */
  readonly step: bigint = 1n;
  private readonly answers: boolean[] = [];

  constructor(
    exact: bigint,
    private readonly divisors: readonly number[],
  ) {
    for (const least of divisors.map(leastMultipleOf)) {
      const divides = exact % least === 0n;
      this.answers.push(divides);
      if (divides) this.step *= least / gcd(this.step, least);
    }
  }

  /** Whether ajv finds the same of the stand-in. */
  agreeWith(standIn: number): boolean {
    return this.divisors.every((each, at) => seemsMultiple(standIn, each) === this.answers[at]);
  }
}
