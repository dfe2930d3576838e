import { MAX_BIGINT_DIGITS } from '../../limits.js';

/** A value is too large for V8. The session turns this into an error with a position. */
export class CeilingReached extends Error {
  constructor(
    cause: string,
    readonly advice = '',
  ) {
    super(cause);
  }
}

export function tooManyItems(most: number): CeilingReached {
  return new CeilingReached(
    `An array has more items than the engine allows (${most})`,
    ': read it with iterload',
  );
}

export function tooManyKeys(most: number): CeilingReached {
  return new CeilingReached(
    `An object has more keys than the engine allows (${most})`,
    ': read its members with iterfind, or all of them with object_pairs_hook',
  );
}

export function makeBigInt(digits: string): bigint {
  if (digits.length <= MAX_BIGINT_DIGITS) return BigInt(digits);
  throw new CeilingReached(
    `An integer is longer than the engine's largest BigInt (${MAX_BIGINT_DIGITS} digits)`,
  );
}
