// Puts the forms without members on the tape.
import * as host from '../../host/index.js';
import { Entry, Literal } from '../../tape.js';
import { Kind, type Leaf } from '../rules/forms.js';
import { TEXT_IN_A_WINDOW } from './slots.js';
import type { Walk } from './walk.js';

export function writeLeaf(walk: Walk, leaf: Leaf, keyId: number): boolean {
  if (typeof leaf === 'string') return writeString(walk, leaf, keyId);
  if (typeof leaf === 'number') {
    if (Number.isFinite(leaf)) return writeFinite(walk, leaf, keyId);
    const literal = leaf > 0 ? Literal.Infinity : leaf < 0 ? Literal.NegativeInfinity : Literal.Nan;
    return walk.put(Entry.Literal, keyId, literal);
  }
  if (typeof leaf === 'boolean' || leaf === null) return writeConstant(walk, leaf, keyId);
  switch (leaf.kind) {
    case Kind.Float:
      return walk.put(Entry.Float, keyId, 0) && walk.putDouble(leaf.value);
    case Kind.Raw:
      if (leaf.text.length <= TEXT_IN_A_WINDOW) return walk.putText(Entry.Raw, keyId, leaf.text);
      return writeInPieces(walk, Entry.Raw, keyId, leaf.text);
    case Kind.Utf8: {
      const { bytes } = leaf;
      if (bytes.length > TEXT_IN_A_WINDOW)
        return writeInPieces(walk, Entry.OpenString, keyId, bytes);
      return walk.putText(Entry.String, keyId, host.bytes.toText(bytes, 0, bytes.length));
    }
    case Kind.Refusal:
      return walk.fail(leaf);
  }
}

export function writeString(walk: Walk, value: string, keyId: number): boolean {
  // This tells V8 that it is a string. Otherwise `length` is looked up for each kind of string.
  const text = `${value}`;
  if (text.length <= TEXT_IN_A_WINDOW) return walk.putText(Entry.String, keyId, text);
  return writeInPieces(walk, Entry.OpenString, keyId, text);
}

export function writeFinite(walk: Walk, number: number, keyId: number): true {
  if ((number | 0) === number && !Object.is(number, -0)) return walk.put(Entry.Int, keyId, number);
  if (keyId !== 0) walk.put(Entry.Key, keyId, 0);
  return walk.putDouble(number);
}

export function writeConstant(walk: Walk, constant: boolean | null, keyId: number): true {
  const literal =
    constant === null ? Literal.Null : constant === true ? Literal.True : Literal.False;
  return walk.put(Entry.Literal, keyId, literal);
}

/** A long text, a window at a time. */
function writeInPieces(
  walk: Walk,
  opening: Entry.OpenString | Entry.Raw,
  keyId: number,
  text: string | Uint8Array,
): false {
  const isString = opening === Entry.OpenString;
  let start = 0;
  function writePiece(): boolean {
    let end = Math.min(start + TEXT_IN_A_WINDOW, text.length);
    while (end < text.length && isInsideCharacter(text, end)) end++;
    const piece =
      typeof text === 'string' ? text.slice(start, end) : host.bytes.toText(text, start, end);
    walk.putText(isString ? Entry.StringPiece : Entry.RawPiece, 0, piece);
    start = end;
    if (end < text.length) return walk.pause(undefined, writePiece);
    return !isString || walk.putText(Entry.RawPiece, 0, '"');
  }
  walk.put(opening, keyId, 0);
  return walk.pause(undefined, writePiece);
}

function isInsideCharacter(text: string | Uint8Array, index: number): boolean {
  if (typeof text !== 'string') return (text[index] & 0xc0) === 0x80;
  return (text.codePointAt(index - 1) as number) > 0xffff;
}
