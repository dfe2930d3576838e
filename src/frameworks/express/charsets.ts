// The charsets that body-parser takes for JSON: those of iconv-lite whose names start with "utf-".
import { type Body, withoutByteOrderMark } from '../read.js';

/** Gives the text of a body, or its UTF-8. */
export type Decode = (bytes: Buffer) => Body;

const LAST_CODE_POINT = 0x10ffff;

function utf16(bytes: Buffer, isBigEndian: boolean): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return (isBigEndian ? units.swap16() : units).toString('utf16le');
}

function utf32(bytes: Buffer, isBigEndian: boolean): string {
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const codePoint = isBigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    text += codePoint > LAST_CODE_POINT ? '\ufffd' : String.fromCodePoint(codePoint);
  }
  return text;
}

/** JSON starts with an ASCII character, unless there is a byte-order mark before it. */
function startsBigEndian(bytes: Buffer): boolean {
  return bytes[0] === 0 || bytes[0] === 0xfe;
}

/** RFC 2152, and RFC 3501's variant: ASCII, with runs of UTF-16 in Base64. */
function utf7(bytes: Buffer, runs: RegExp): string {
  const ascii = bytes.toString('latin1').replace(/[\x80-\xff]/g, '\ufffd');
  return ascii.replace(runs, (run, base64: string) =>
    run.slice(1) === '-' ? run[0] : utf16(Buffer.from(base64.replaceAll(',', '/'), 'base64'), true),
  );
}

const DECODERS = new Map<string, Decode>([
  ['utf8', (bytes) => bytes],
  ['utf16', (bytes) => utf16(bytes, startsBigEndian(bytes))],
  ['utf16le', (bytes) => utf16(bytes, false)],
  ['utf16be', (bytes) => utf16(bytes, true)],
  ['utf32', (bytes) => utf32(bytes, startsBigEndian(bytes))],
  ['utf32le', (bytes) => utf32(bytes, false)],
  ['utf32be', (bytes) => utf32(bytes, true)],
  ['utf7', (bytes) => utf7(bytes, /\+([A-Za-z\d+/]*)-?/g)],
  ['utf7imap', (bytes) => utf7(bytes, /&([A-Za-z\d+/,]*)-?/g)],
]);

export function decoderFor(charset: string, knowsUtf32: boolean): Decode | undefined {
  if (!charset.startsWith('utf-')) return undefined;
  const name = charset === 'utf-8' ? 'utf8' : charset.replace(/:\d{4}$|[^a-z\d]/g, '');
  const decode = knowsUtf32 || !name.startsWith('utf32') ? DECODERS.get(name) : undefined;
  return decode && ((bytes) => withoutByteOrderMark(decode(bytes)));
}
