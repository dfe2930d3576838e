// `echo` and editors end a text with a newline, even a text that is cut off inside a string.
import type { Bytes } from './gzip.js';

const [LF, CR, QUOTE, BACKSLASH, SLASH, STAR] = Buffer.from('\n\r"\\/*');

type Place = 'outside' | 'string' | 'escape' | 'slash' | 'line comment' | 'comment' | 'star';

function placeAfter(place: Place, byte: number, hasComments: boolean): Place {
  switch (place) {
    case 'outside':
      if (byte === QUOTE) return 'string';
      return byte === SLASH && hasComments ? 'slash' : place;
    case 'string':
      if (byte === BACKSLASH) return 'escape';
      return byte === QUOTE || byte === LF ? 'outside' : place;
    case 'escape':
      return byte === LF ? 'outside' : 'string';
    case 'slash':
      return byte === STAR ? 'comment' : 'line comment';
    case 'line comment':
      return byte === LF || byte === CR ? 'outside' : place;
    case 'comment':
    case 'star':
      if (byte === STAR) return 'star';
      return byte === SLASH && place === 'star' ? 'outside' : 'comment';
  }
}

function follow(place: Place, bytes: Uint8Array, hasComments: boolean): Place {
  // Only a comment outlasts its line.
  const start = hasComments ? 0 : Math.max(0, bytes.lastIndexOf(LF));
  for (let at = start; at < bytes.length; at++) place = placeAfter(place, bytes[at], hasComments);
  return place;
}

/** Where a final LF or CRLF starts, or a CR that may become one. */
function endOfText(bytes: Uint8Array): number {
  const end = bytes.at(-1) === LF ? bytes.length - 1 : bytes.length;
  return bytes[end - 1] === CR ? end - 1 : end;
}

/**
 * Drops the input's last line ending if it is inside a string. Anywhere else it must pass, and at
 * once: it shows that a number is whole, and that a line is ready.
 */
export async function* withoutNewlineInCutString(chunks: Bytes, hasComments: boolean): Bytes {
  let place: Place = 'outside';
  let held = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const end = endOfText(bytes);
    place = follow(place, bytes.subarray(0, end), hasComments);
    const isInString = place === 'string' || place === 'escape';
    held = Buffer.from(isInString ? bytes.subarray(end) : []);
    if (!isInString) place = follow(place, bytes.subarray(end), hasComments);
    yield bytes.subarray(0, bytes.length - held.length);
  }
}
