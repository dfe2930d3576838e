// The code and the words for each kind of fault that the scanner finds.
import type { DecodeFault, ErrorCode } from '../errors.js';
import { FaultKind, Wanted } from '../tape.js';

export type Position = Pick<DecodeFault, 'pos' | 'lineno' | 'colno'>;

export interface FaultDetails {
  readonly position: Position;
  readonly kind: FaultKind;
  /** `fault_kind` in crates/core/src/tape/decode.rs lists them for each kind. */
  readonly details: readonly number[];
}

export function codeOf(kind: FaultKind): ErrorCode {
  switch (kind) {
    case FaultKind.Empty:
    case FaultKind.CutOff:
    case FaultKind.CutWord:
    case FaultKind.CutNumber:
    case FaultKind.UnterminatedString:
    case FaultKind.UnterminatedComment:
      return 'ERR_UJSON_TRUNCATED';
    case FaultKind.CutCharacter:
    case FaultKind.MalformedUtf8:
    case FaultKind.MalformedUtf32:
      return 'ERR_UJSON_ENCODING';
    case FaultKind.TooDeep:
      return 'ERR_UJSON_DEPTH';
    case FaultKind.TooManyDigits:
      return 'ERR_UJSON_INT_DIGITS';
    case FaultKind.ItemTooLarge:
    case FaultKind.KeysTooLarge:
      return 'ERR_UJSON_MAX_BYTES';
    case FaultKind.TokenTooLong:
    case FaultKind.TooManyLongKeys:
    case FaultKind.OutOfMemory:
      return 'ERR_UJSON_TOO_LARGE';
    case FaultKind.DuplicateKey:
      return 'ERR_UJSON_DUPLICATE_KEY';
    case FaultKind.ProtoKey:
    case FaultKind.PrototypeKey:
      return 'ERR_UJSON_PROTO_KEY';
    case FaultKind.NotFound:
    case FaultKind.NotAnArray:
      return 'ERR_UJSON_NOT_FOUND';
    default:
      return 'ERR_UJSON_SYNTAX';
  }
}

/** What is wrong, without advice. `pointer` is the option `at`. */
export function causeOf({ kind, details }: FaultDetails, pointer: string): string {
  const [first, second] = details;
  switch (kind) {
    case FaultKind.Unexpected:
      return `Expected ${WANTED[first as Wanted]}, found ${shown(second)}`;
    case FaultKind.UnknownWord:
      return `Expected a value, found '${String.fromCharCode(...details)}'`;
    case FaultKind.Label:
      return `Expected a value, found '${String.fromCharCode(...details)}:'`;
    case FaultKind.Tag:
      return "Expected a value, found '<'";
    case FaultKind.NanRefused:
      return 'NaN and Infinity are not standard JSON';
    case FaultKind.NoDigitAfterMinus:
      return "Malformed number: a digit must follow '-'";
    case FaultKind.LeadingZero:
      return 'Malformed number: it has leading zeros';
    case FaultKind.NoDigitAfterPoint:
      return 'Malformed number: a digit must follow the decimal point';
    case FaultKind.NoDigitInExponent:
      return 'Malformed number: the exponent has no digits';
    case FaultKind.UnreadableNumber:
      return 'Malformed number: it cannot be read as a double';
    case FaultKind.TrailingComma:
      return `Trailing comma before ${shown(first)}`;
    case FaultKind.SecondDocument:
      return 'Extra data after the document';
    case FaultKind.LineEndsEarly:
    case FaultKind.MayBeOneDocument:
      return 'The line ends before its value does';
    case FaultKind.ControlCharacter:
      return `Raw control character ${shown(first)} in a string`;
    case FaultKind.UnknownEscape:
      return 'Invalid escape';
    case FaultKind.MalformedUnicodeEscape:
      return 'Invalid escape: \\u takes four hex digits';
    case FaultKind.Empty:
      return 'Expected a value, but the input is empty';
    case FaultKind.CutOff:
      return `Expected ${WANTED[first as Wanted]}, but the input is cut off`;
    case FaultKind.CutWord:
      return 'The input is cut off in the middle of a value';
    case FaultKind.CutNumber:
      return 'The number may be cut off: in an RFC 7464 sequence, white space must follow it';
    case FaultKind.UnterminatedString:
      return 'A string has no closing quote, or the input is cut off';
    case FaultKind.UnterminatedComment:
      return 'A comment has no end, or the input is cut off';
    case FaultKind.CutCharacter:
      return `Malformed UTF-${first}, cut off in the middle of a character`;
    case FaultKind.MalformedUtf8:
      return `The text is not UTF-8 (byte 0x${hex(first, 2)})`;
    case FaultKind.MalformedUtf32:
      return `Malformed UTF-32: 0x${hex(first, 1)} is no character`;
    case FaultKind.TooDeep:
      return `Nested deeper than max_depth (${first})`;
    case FaultKind.TooManyDigits:
      return `An integer of ${first} digits is longer than max_int_digits (${second})`;
    case FaultKind.ItemTooLarge:
      return `The item is larger than max_bytes (${first})`;
    case FaultKind.KeysTooLarge:
      return `The keys outside any item take more than the ${first} bytes that max_bytes leaves for them`;
    case FaultKind.TokenTooLong:
      return `The value is longer than the longest string that the engine allows (${first} characters)`;
    case FaultKind.TooManyLongKeys:
      return (
        `More than ${second} different keys have ${first} characters each: ` +
        'JavaScript would take quadratic time to tell such long keys apart'
      );
    case FaultKind.OutOfMemory:
      return 'The value is too large for the memory that is left';
    case FaultKind.DuplicateKey:
      return `Duplicate key ${quoted(String.fromCharCode(...details))}`;
    case FaultKind.ProtoKey:
      return 'The key __proto__ is refused by proto_keys';
    case FaultKind.PrototypeKey:
      return 'The key constructor.prototype is refused by proto_keys';
    case FaultKind.NotFound:
      return `The document has nothing at ${quoted(pointer)}`;
    case FaultKind.NotAnArray:
      return pointer === ''
        ? 'The document is not an array'
        : `The value at ${quoted(pointer)} is not an array`;
  }
}

const WANTED: Record<Wanted, string> = {
  [Wanted.Document]: 'a value',
  [Wanted.Value]: 'a value',
  [Wanted.Key]: 'a key in double quotes',
  [Wanted.Colon]: "':' after the key",
  [Wanted.CommaOrBracket]: "',' or ']'",
  [Wanted.CommaOrBrace]: "',' or '}'",
  [Wanted.EndOfInput]: 'the end of the input',
  [Wanted.EndOfLine]: 'the end of the line',
  [Wanted.Gap]: 'white space after the number or word',
};

function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export const CURLY_QUOTE = /[\u2018-\u201f\xab\xbb]/;

/** A code point, in a form that is safe to print and can be told from its look-alikes. */
function shown(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  const name = `U+${hex(codePoint, 4)}`;
  if (character === "'") return `"'"`;
  if (/[!-~]/.test(character)) return `'${character}'`;
  const isVisible = /[\p{L}\p{N}]/u.test(character) || CURLY_QUOTE.test(character);
  return isVisible ? `'${character}' (${name})` : name;
}

/** Messages go into logs, so nothing in the input may break their line or hide in it. */
function quoted(text: string): string {
  const escape = (character: string) => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[\p{C}\p{Zl}\p{Zp}]/gu, escape)}"`;
}
