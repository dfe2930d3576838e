// Places a fault in the whole input, when the scanner has seen only its later part.
import * as host from '../host/index.js';
import type { Position } from './fault-wording.js';

const SURROGATE_PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g;
const PIECE_BYTES = 1 << 20;

/** `position` counts from `start`, and the result from the beginning of `input`. */
export function positionFrom(
  input: Uint8Array | string,
  start: number,
  position: Position,
): Position {
  let lines = 0;
  let characters = 0;
  for (const text of textBefore(input, start)) {
    let lineStart = 0;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', lineStart)) {
      lines++;
      lineStart = at + 1;
      characters = 0;
    }
    const isMarked = lines + characters === 0 && text.startsWith('\ufeff');
    characters += text.slice(isMarked ? 1 : lineStart).replace(SURROGATE_PAIRS, ' ').length;
  }
  const { pos, lineno, colno } = position;
  return {
    pos: start + pos,
    lineno: lines + lineno,
    colno: lineno > 1 ? colno : characters + colno,
  };
}

/** Whether bytes begin as UTF-16 or UTF-32 do: with such a mark, or with a zero in an ASCII character. */
export function isWide(input: Uint8Array | string): boolean {
  return typeof input !== 'string' && (input[0] === 0 || input[1] === 0 || input[0] >= 0xfe);
}

/** Comes in pieces of whole characters, since bytes may be longer than any string. */
function* textBefore(input: Uint8Array | string, end: number): Generator<string> {
  if (typeof input === 'string') return yield input.slice(0, end);
  if (isWide(input)) return yield* wideCharacters(input, end);
  for (let from = 0, to; from < end; from = to) {
    to = Math.min(from + PIECE_BYTES, end);
    while (to < end && (input[to] & 0xc0) === 0x80) to++;
    yield host.bytes.toText(input, from, to);
  }
}

function* wideCharacters(bytes: Uint8Array, end: number): Generator<string> {
  const isLittleEndian = bytes[0] !== 0 && bytes[0] !== 0xfe;
  const view = new DataView(bytes.buffer, bytes.byteOffset, end);
  const isUtf32 = end >= 4 && view.getUint32(0, isLittleEndian) <= 0xffff;
  for (let at = 0, width = isUtf32 ? 4 : 2; at + width <= end; at += width) {
    const unit = isUtf32 ? view.getUint32(at, isLittleEndian) : view.getUint16(at, isLittleEndian);
    // The first half of a surrogate pair counts for both.
    if (unit < 0xdc00 || unit > 0xdfff) yield String.fromCodePoint(Math.min(unit, 0x10ffff));
  }
}
