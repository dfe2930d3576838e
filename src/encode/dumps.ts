import { bareList } from '../bare.js';
import type { EncodeFault } from '../errors.js';
import * as host from '../host/index.js';
import { MAX_BUFFER_LENGTH, MAX_STRING_LENGTH } from '../limits.js';
import {
  type EncodeOptions,
  type EncodeSettings,
  resolveEncodeOptions,
} from '../options/encode.js';
import { WriteRequest } from '../tape.js';
import type { OutputBytes } from './output-bytes.js';
import { EncodeSession } from './session.js';
import { takeWriter } from './writer.js';

/** Most documents fit, and so need no walker. */
const WINDOW_BYTES = 1 << 20;
/** A longer output is joined from strings of this size, so that its bytes never exist as a whole. */
const BYTES_IN_A_PIECE = 3 << 20;
/** Further text waits outside the heap, which it could fill before it proves too long for a string. */
const MOST_TEXT_ON_THE_HEAP = 1 << 26;

const TO_STRING = limitedTo(MAX_STRING_LENGTH, `string (${MAX_STRING_LENGTH} characters)`);
const TO_BYTES = limitedTo(MAX_BUFFER_LENGTH, `Buffer (${MAX_BUFFER_LENGTH} bytes)`);

function limitedTo(length: number, what: string) {
  const msg = `The output is too long for a ${what}: write it with dump, dumpAsync or iterencode`;
  const fault: EncodeFault = { code: 'ERR_UJSON_TOO_LARGE', msg };
  return { canWait: false, windowBytes: WINDOW_BYTES, ceiling: { length, fault } };
}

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
export function dumpb(value: unknown, options?: EncodeOptions): OutputBytes {
  const settings = resolveEncodeOptions(options);
  const writer = takeWriter(settings);
  if (writer.offerDocument(value, settings, WINDOW_BYTES, 0) === undefined)
    return walkToBytes(value, new EncodeSession(settings, TO_BYTES, writer));
  const bytes = writer.takeBytes();
  writer.release();
  return bytes;
}

function walkToBytes(value: unknown, session: EncodeSession): OutputBytes {
  try {
    session.begin(value);
    for (let hasMore = true; hasMore;) {
      hasMore = session.advance();
      if (session.pendingBytes > MAX_BUFFER_LENGTH) throw session.error(TO_BYTES.ceiling.fault);
    }
    return session.takeBytes();
  } finally {
    session.close();
  }
}

export function writeString(value: unknown, settings: EncodeSettings): string {
  const writer = takeWriter(settings);
  const text = writer.offerDocument(value, settings, WINDOW_BYTES, WriteRequest.TakeText);
  if (text === undefined)
    return walkToString(value, new EncodeSession(settings, TO_STRING, writer));
  writer.release();
  return text as string;
}

function walkToString(value: unknown, session: EncodeSession): string {
  try {
    session.begin(value);
    return session.advanceToText() ? joinPieces(session) : session.takeText();
  } finally {
    session.close();
  }
}

function joinPieces(session: EncodeSession): string {
  const waiting = bareList<Uint8Array>();
  let text = '';
  let length = 0;
  for (let hasMore = true; hasMore;) {
    hasMore = session.advanceToText();
    if (hasMore && session.pendingBytes < BYTES_IN_A_PIECE) continue;
    const piece = session.takeText();
    length += piece.length;
    if (length > MAX_STRING_LENGTH) throw session.error(TO_STRING.ceiling.fault);
    if (length <= MOST_TEXT_ON_THE_HEAP) text += piece;
    else waiting[waiting.length] = host.bytes.fromText(piece);
  }
  for (let i = 0; i < waiting.length; i++) {
    text += host.bytes.toText(waiting[i], 0, waiting[i].length);
    delete waiting[i];
  }
  return text;
}
