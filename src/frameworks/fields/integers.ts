// What counts as an integer in a field that is always a BigInt.

/** The integers that a field may hold. */
export interface Range {
  /** The `format` that declares it, or `undefined` for a field that a path names. */
  readonly format: string | undefined;
  has(value: bigint): boolean;
}

export const ANY_INTEGER: Range = { format: undefined, has: () => true };

const [MIN_INT64, MAX_INT64, MAX_UINT64] = [-(2n ** 63n), 2n ** 63n - 1n, 2n ** 64n - 1n];

export const DECLARED_RANGES: readonly Range[] = [
  { format: 'int64', has: (value) => value >= MIN_INT64 && value <= MAX_INT64 },
  { format: 'uint64', has: (value) => value >= 0n && value <= MAX_UINT64 },
];

/** The codec's default limit: making a BigInt of a longer text takes more than linear time. */
export const MOST_DIGITS = 4300;

const DECIMAL_DIGITS = /^-?\d+$/;

/** A Number outside the safe range gives `undefined`, since it may have been rounded already. */
export function toBigInt(value: unknown, mostDigits = MOST_DIGITS): bigint | undefined {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : undefined;
  if (typeof value !== 'string' || !DECIMAL_DIGITS.test(value)) return undefined;
  return value.length - (value[0] === '-' ? 1 : 0) <= mostDigits ? BigInt(value) : undefined;
}

const JSON_NUMBER = /^-?(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i;

/** The size of a JSON number, as digits that end in no zero and a power of ten. */
export function decimalOf(text: string): { digits: string; exponent: number } | undefined {
  const [, whole, fraction = '', power = '0'] = JSON_NUMBER.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const all = whole + fraction;
  let end = all.length;
  while (all[end - 1] === '0') end--;
  return { digits: all.slice(0, end), exponent: Number(power) + whole.length - end };
}

/**
 * The integer that a JSON number spells. With a point or an exponent it must be a safe one, as for
 * any other parser: the client has held it in a double.
 */
export function spelledInteger(text: string, mostDigits?: number): bigint | undefined {
  const plain = toBigInt(text, mostDigits);
  if (plain !== undefined) return plain;
  const decimal = decimalOf(text);
  const isWhole = decimal !== undefined && (decimal.digits === '' || decimal.exponent >= 0);
  return isWhole ? toBigInt(Number(text)) : undefined;
}

export function isUnsafe(value: number): boolean {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER;
}
