// The rules for values without members.
import { checkValue } from '../../decode/loads.js';
import { JSONDecodeError } from '../../errors.js';
import * as host from '../../host/index.js';
import { describe } from '../../options/check.js';
import type { EncodeSettings } from '../../options/encode.js';
import { isWellFormed } from '../../well-formed.js';
import { Kind, type Leaf, type Refusal, refusal, unsupported } from './forms.js';

/**
 * Whether every string, finite number, boolean and null is its own form, so that a walker need
 * not ask. A new rule for one of those belongs in here too.
 */
export function hasPlainPrimitives(settings: EncodeSettings): boolean {
  return !settings.isCanonical && settings.replacer === undefined;
}

/** `undefined`, functions and symbols have no form, and are left out. */
export function formOfPrimitive(value: unknown, settings: EncodeSettings): Leaf | undefined {
  if (typeof value === 'string') return refusalOfText(value, settings) ?? value;
  if (typeof value === 'number') return formOfNumber(value, settings);
  if (typeof value === 'boolean' || value === null) return value;
  return typeof value === 'bigint' ? formOfBigInt(value, settings) : undefined;
}

/** For strings and keys. */
export function refusalOfText(text: string, settings: EncodeSettings): Refusal | undefined {
  if (!settings.isCanonical || isWellFormed(text)) return undefined;
  return refusal('ERR_UJSON_ENCODING', 'The canonical dialect refuses a lone surrogate');
}

function formOfNumber(value: number, settings: EncodeSettings): Leaf {
  if (Number.isFinite(value) || settings.nonFinite === 'literal') return value;
  if (settings.nonFinite === 'null') return null;
  const refuser = settings.isCanonical ? 'the canonical dialect' : 'allow_nan: false';
  return refusal('ERR_UJSON_NAN', `${value} is not standard JSON, and is refused by ${refuser}`);
}

export function formOfFloat(value: number, settings: EncodeSettings): Leaf {
  return Number.isFinite(value) ? { kind: Kind.Float, value } : formOfNumber(value, settings);
}

function formOfBigInt(value: bigint, settings: EncodeSettings): Leaf {
  if (settings.bigIntsAsStrings) return `${value}`;
  if (!settings.isCanonical || Number.isSafeInteger(Number(value)))
    return { kind: Kind.Raw, text: `${value}` };
  return unsupported(
    'The canonical dialect refuses a BigInt outside the safe range: write it as a string, with bigint_as_string',
  );
}

/** `text` has been checked to be one JSON value. */
export function formOfRaw(text: string, settings: EncodeSettings): Leaf {
  if (settings.isCanonical) return unsupported('The canonical dialect refuses raw text');
  return { kind: Kind.Raw, text };
}

/** For what `__json__` has returned. */
export function formOfHookText(text: unknown, settings: EncodeSettings): Leaf {
  if (typeof text !== 'string')
    return unsupported(`__json__ must return a string, not ${describe(text)}`);
  try {
    checkValue(text);
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
    return unsupported(`__json__ must return one JSON value. ${error.message}`);
  }
  return formOfRaw(text, settings);
}

export function formOfBytes(bytes: Uint8Array): Leaf {
  if (bytes.length === 0) return '';
  // A copy, so that what has been checked is what is written.
  const copy = new Uint8Array(bytes);
  if (host.bytes.isUtf8(copy)) return { kind: Kind.Utf8, bytes: copy };
  return refusal('ERR_UJSON_ENCODING', 'The bytes are not valid UTF-8');
}
