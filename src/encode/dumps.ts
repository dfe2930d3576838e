import { MAX_BUFFER_LENGTH, MAX_STRING_LENGTH } from '../limits.js';
import {
  type EncodeOptions,
  type EncodeSettings,
  resolveEncodeOptions,
} from '../options/encode.js';
import { EncodeSession } from './session.js';

/** A longer output is joined from strings of this size, so that its bytes never exist as a whole. */
const BYTES_IN_A_PIECE = 3 << 20;

/**
 * Writes a value as a JSON string.
 *
 * @throws {JSONEncodeError} if the value has no JSON form, or passes a limit.
 */
export function dumps(value: unknown, options?: EncodeOptions): string {
  return writeString(value, resolveEncodeOptions(options));
}

/**
 * Writes a value as JSON in UTF-8, with no string in between.
 *
 * @throws {JSONEncodeError} if the value has no JSON form, or passes a limit.
 */
export function dumpb(value: unknown, options?: EncodeOptions): Buffer {
  const session = new EncodeSession(resolveEncodeOptions(options));
  try {
    session.begin(value);
    for (let hasMore = true; hasMore;) {
      hasMore = session.advance();
      if (session.pendingBytes > MAX_BUFFER_LENGTH)
        throw tooLong(session, `Buffer (${MAX_BUFFER_LENGTH} bytes)`);
    }
    return session.takeBytes();
  } finally {
    session.close();
  }
}

export function writeString(value: unknown, settings: EncodeSettings): string {
  const session = new EncodeSession(settings);
  try {
    session.begin(value);
    let text = '';
    for (let hasMore = true; hasMore;) {
      hasMore = session.advanceToText();
      if (hasMore && session.pendingBytes < BYTES_IN_A_PIECE) continue;
      const piece = session.takeText();
      if (text.length + piece.length > MAX_STRING_LENGTH)
        throw tooLong(session, `string (${MAX_STRING_LENGTH} characters)`);
      text += piece;
    }
    return text;
  } finally {
    session.close();
  }
}

function tooLong(session: EncodeSession, limit: string): Error {
  const msg = `The output is too long for a ${limit}: write it with dump, dumpAsync or iterencode`;
  return session.error({ code: 'ERR_UJSON_TOO_LARGE', msg });
}
