import { loads } from '../decode/loads.js';
import * as host from '../host/index.js';
import { firstDifferingPath, sameValue } from './data.js';
import type { Comparison } from './options.js';
import type { ShadowMismatch, ShadowOutcome } from './types.js';

type Difference = Pick<ShadowMismatch, 'offset' | 'path'>;
type Text = string | Uint8Array;

function isText(value: unknown): value is Text {
  return typeof value === 'string' || host.kinds.isUint8Array(value);
}

function firstDifferingIndex(a: Text, b: Text): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return index;
}

function firstDifferingOffset(a: Text, b: Text): number | undefined {
  if (typeof a === 'string' && typeof b === 'string') {
    return a === b ? undefined : firstDifferingIndex(a, b);
  }
  const bytesOfA = typeof a === 'string' ? host.bytes.fromText(a) : a;
  const bytesOfB = typeof b === 'string' ? host.bytes.fromText(b) : b;
  const index = firstDifferingIndex(bytesOfA, bytesOfB);
  return index === bytesOfA.length && index === bytesOfB.length ? undefined : index;
}

/** Whether `integer` is `float` written out: in full, or as its shortest digits and then zeros. */
function spells(integer: bigint, float: number): boolean {
  if (Number(integer) !== float || !Number.isFinite(float)) return false;
  const [mantissa, exponent] = float.toExponential().split('e');
  const padded = mantissa.replace('.', '').padEnd(Number(exponent) + (float < 0 ? 2 : 1), '0');
  return integer === BigInt(float) || integer === BigInt(padded);
}

/** Leaves read from two texts, where `1e+16` and `10000000000000000`, or `-0.0` and `0`, agree. */
function sameButForSpelling(a: unknown, b: unknown): boolean {
  if (typeof a === 'bigint' && typeof b === 'number') return spells(a, b);
  if (typeof a === 'number' && typeof b === 'bigint') return spells(b, a);
  return a === b || Object.is(a, b);
}

function atPath(path: string | undefined): Difference | undefined {
  return path === undefined ? undefined : { path };
}

function compareTexts(a: Text, b: Text, compare: Comparison): Difference | undefined {
  const offset = firstDifferingOffset(a, b);
  if (offset === undefined) return undefined;
  if (compare === 'bytes') return { offset };
  let values: unknown[];
  try {
    values = [a, b].map((text) => loads(text, { max_depth: Infinity, max_int_digits: Infinity }));
  } catch {
    // Text that is not JSON, such as a string from a decoder, has only its characters to go by.
    return { offset };
  }
  const equality = { keyOrderMatters: false, sameLeaf: sameButForSpelling };
  return atPath(firstDifferingPath(values[0], values[1], equality));
}

/** Where two outcomes differ, or `undefined` if they agree. */
export function compareOutcomes(
  control: ShadowOutcome,
  candidate: ShadowOutcome,
  compare: Comparison,
): Difference | undefined {
  if ('error' in control && 'error' in candidate) return undefined;
  if ('error' in control || 'error' in candidate) return {};
  const [a, b] = [control.value, candidate.value];
  try {
    if (isText(a) && isText(b)) return compareTexts(a, b, compare);
    const equality = { keyOrderMatters: compare === 'bytes', sameLeaf: sameValue };
    return atPath(firstDifferingPath(a, b, equality));
  } catch {
    // A result that throws when it is read has not been shown to be equal.
    return {};
  }
}
