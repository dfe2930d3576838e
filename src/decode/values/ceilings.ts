import { MAX_BIGINT_DIGITS } from '../../limits.js';

/** A value is too large for V8. The session turns this into an error with a position. */
export class CeilingReached extends Error {}

export function makeBigInt(digits: string): bigint {
  if (digits.length <= MAX_BIGINT_DIGITS) return BigInt(digits);
  throw new CeilingReached(
    `An integer is longer than the engine's largest BigInt (${MAX_BIGINT_DIGITS} digits)`,
  );
}
