// Values without members.
import * as host from '../host/index.js';
import { Entry, Literal } from '../tape.js';
import { Seen, type Site } from './plan.js';
import { put, putDouble } from './tape.js';
import { type Frame, TEXT_IN_A_WINDOW, type Walk } from './walk.js';

/** Leaves out `undefined`, functions and symbols: the cursor then stays where it was. */
export function writePrimitive(walk: Walk, value: unknown, site: Site, at: number): number {
  if (typeof value === 'string') {
    site.seen |= Seen.String;
    return writeString(walk, value, site.keyId, at);
  }
  if (typeof value === 'number') {
    if ((value | 0) === value && (value !== 0 || 1 / value > 0)) {
      site.seen |= Seen.Int;
      return put(at, Entry.Int, site.keyId, value);
    }
    site.seen |= Number.isFinite(value) ? Seen.Double : Seen.Double | Seen.Other;
    if (!Number.isFinite(value)) return writeNonFinite(walk, value, site.keyId, at);
    return putDouble(site.keyId === 0 ? at : put(at, Entry.Key, site.keyId, 0), value);
  }
  if (typeof value === 'boolean') {
    site.seen |= Seen.Boolean;
    return put(at, Entry.Literal, site.keyId, value ? Literal.True : Literal.False);
  }
  if (value === null) {
    site.seen |= Seen.Null;
    return put(at, Entry.Literal, site.keyId, Literal.Null);
  }
  site.seen |= Seen.Other;
  return typeof value === 'bigint' ? writeBigInt(walk, value, site.keyId, at) : at;
}

export function writeFloat(walk: Walk, value: number, keyId: number, at: number): number {
  if (!Number.isFinite(value)) return writeNonFinite(walk, value, keyId, at);
  return putDouble(put(at, Entry.Float, keyId, 0), value);
}

function writeNonFinite(walk: Walk, value: number, keyId: number, at: number): number {
  const { nonFinite } = walk.settings;
  if (nonFinite === 'error') return refuseNonFinite(walk, value);
  const literal = value > 0 ? Literal.Infinity : value < 0 ? Literal.NegativeInfinity : Literal.Nan;
  return put(at, Entry.Literal, keyId, nonFinite === 'null' ? Literal.Null : literal);
}

export function refuseNonFinite(walk: Walk, value: number): number {
  const refuser = walk.settings.isCanonical ? 'the canonical dialect' : 'allow_nan: false';
  return walk.fail('ERR_UJSON_NAN', `${value} is not standard JSON, and is refused by ${refuser}`);
}

function writeBigInt(walk: Walk, value: bigint, keyId: number, at: number): number {
  if (walk.settings.isCanonical && !Number.isSafeInteger(Number(value))) return refuseBigInt(walk);
  return writeText(walk, Entry.Raw, `${value}`, keyId, at);
}

export function refuseBigInt(walk: Walk): number {
  const msg = 'The canonical dialect refuses a BigInt outside the safe range: write it as a string';
  return walk.fail('ERR_UJSON_UNSUPPORTED', msg);
}

function writeString(walk: Walk, value: string, keyId: number, at: number): number {
  if (walk.settings.isCanonical && !value.isWellFormed()) return refuseLoneSurrogate(walk);
  return writeText(walk, Entry.String, value, keyId, at);
}

export function refuseLoneSurrogate(walk: Walk): number {
  return walk.fail('ERR_UJSON_ENCODING', 'The canonical dialect refuses a lone surrogate');
}

/** `text` has been checked to be one JSON value. */
export function writeRaw(walk: Walk, text: string, keyId: number, at: number): number {
  if (!walk.settings.isCanonical) return writeText(walk, Entry.Raw, text, keyId, at);
  return walk.fail('ERR_UJSON_UNSUPPORTED', 'The canonical dialect refuses raw text');
}

export function writeBytes(walk: Walk, bytes: Uint8Array, keyId: number, at: number): number {
  // A copy, so that what has been checked is what is written.
  const copy = bytes.length === 0 ? new Uint8Array(0) : new Uint8Array(bytes);
  if (!host.bytes.isUtf8(copy))
    return walk.fail('ERR_UJSON_ENCODING', 'The bytes are not valid UTF-8');
  if (copy.length <= TEXT_IN_A_WINDOW)
    return walk.putText(at, Entry.String, keyId, host.bytes.toText(copy, 0, copy.length));
  return walk.pause(new PiecesFrame(copy, true), put(at, Entry.OpenString, keyId, 0));
}

function writeText(
  walk: Walk,
  entry: Entry.String | Entry.Raw,
  text: string,
  keyId: number,
  at: number,
): number {
  if (text.length <= TEXT_IN_A_WINDOW) return walk.putText(at, entry, keyId, text);
  const isString = entry === Entry.String;
  return walk.pause(
    new PiecesFrame(text, isString),
    put(at, isString ? Entry.OpenString : entry, keyId, 0),
  );
}

/** A long text, a window at a time, never cut inside a character. */
class PiecesFrame implements Frame {
  parent: Frame | undefined;
  readonly key = undefined;
  private start = 0;

  constructor(
    private readonly text: string | Uint8Array,
    private readonly isString: boolean,
  ) {}

  resume(walk: Walk, at: number): number {
    const { text, start } = this;
    let end = Math.min(start + TEXT_IN_A_WINDOW, text.length);
    while (end < text.length && this.isInsideCharacter(end)) end++;
    const piece =
      typeof text === 'string' ? text.slice(start, end) : host.bytes.toText(text, start, end);
    at = walk.putText(at, this.isString ? Entry.StringPiece : Entry.RawPiece, 0, piece);
    if (end === text.length) return this.isString ? walk.putText(at, Entry.RawPiece, 0, '"') : at;
    this.start = end;
    walk.room = 0;
    return walk.pause(this, at);
  }

  private isInsideCharacter(index: number): boolean {
    const { text } = this;
    if (typeof text !== 'string') return (text[index] & 0xc0) === 0x80;
    return (text.codePointAt(index - 1) as number) > 0xffff;
  }
}
