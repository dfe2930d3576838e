// The code and the words for each kind of fault that the scanner finds.
import type { ErrorCode } from '../errors.js';
import type { DecodeSettings } from '../options/decode.js';
import type { Vocabulary } from '../options/vocabulary.js';
import { FaultKind, ScanOption, Wanted } from '../tape.js';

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

/** The cause, and the cure where there is a usual one. `pointer` is the option `at`. */
export function wordFault(
  kind: FaultKind,
  details: readonly number[],
  settings: DecodeSettings,
  pointer: string,
): string {
  const [first, second] = details;
  const cures = curesLeft(settings);
  const keepWhole = joined(': to keep what is whole, ', cures.allowPartial);
  switch (kind) {
    case FaultKind.Unexpected: {
      const advice = adviceForCharacter(first, String.fromCodePoint(second), cures);
      return `Expected ${WANTED[first as Wanted]}, found ${shown(second)}${joined(': ', advice)}`;
    }
    case FaultKind.UnknownWord: {
      const word = String.fromCharCode(...details);
      return `Expected a value, found '${word}': ${adviceForWord(word)}`;
    }
    case FaultKind.Label:
      return `Expected a value, found '${String.fromCharCode(...details)}:': remove what stands before the JSON`;
    case FaultKind.Tag:
      return "Expected a value, found '<': this looks like an HTML page or XML, not JSON";
    case FaultKind.NanRefused:
      return `NaN and Infinity are not standard JSON${joined(': to accept them, ', cures.allowNan)}`;
    case FaultKind.NoDigitAfterMinus:
      return "Malformed number: a digit must follow '-'";
    case FaultKind.LeadingZero:
      return `Malformed number: remove its leading zeros${joined(', or ', cures.lenient)}`;
    case FaultKind.NoDigitAfterPoint:
      return 'Malformed number: a digit must follow the decimal point';
    case FaultKind.NoDigitInExponent:
      return 'Malformed number: the exponent has no digits';
    case FaultKind.UnreadableNumber:
      return 'Malformed number: it cannot be read as a double';
    case FaultKind.TrailingComma:
      return `Trailing comma before ${shown(first)}: remove it${joined(', or ', cures.allowTrailingCommas)}`;
    case FaultKind.SecondDocument:
      return `Extra data after the document${forSpanning(cures)}${joined('; if this is JSON Lines, ', cures.lines)}`;
    case FaultKind.LineEndsEarly:
      return `${LINE_ENDS_EARLY}${forSpanning(cures)}`;
    case FaultKind.MayBeOneDocument:
      return `${LINE_ENDS_EARLY}${joined('; if this is one document over several lines, ', cures.oneDocument)}${forSpanning(cures)}`;
    case FaultKind.ControlCharacter:
      return `Raw control character ${shown(first)} in a string: escape it${joined(', or ', cures.lenient)}`;
    case FaultKind.UnknownEscape:
      return 'Invalid escape: a backslash itself is written \\\\';
    case FaultKind.MalformedUnicodeEscape:
      return 'Invalid escape: \\u takes four hex digits';
    case FaultKind.Empty:
      return 'Expected a value, but the input is empty';
    case FaultKind.CutOff:
      return `Expected ${WANTED[first as Wanted]}, but the input is cut off${keepWhole}`;
    case FaultKind.CutWord:
      return `The input is cut off in the middle of a value${keepWhole}`;
    case FaultKind.CutNumber:
      return 'The number may be cut off: in an RFC 7464 sequence, white space must follow it';
    case FaultKind.UnterminatedString:
      return `A string has no closing quote, or the input is cut off${keepWhole}`;
    case FaultKind.UnterminatedComment:
      return `A comment has no end, or the input is cut off${keepWhole}`;
    case FaultKind.CutCharacter:
      return `Malformed UTF-${first}, cut off in the middle of a character${keepWhole}`;
    case FaultKind.MalformedUtf8:
      return (
        `The text is not UTF-8 (byte 0x${hex(first, 2)}): if it is in a legacy code page ` +
        'such as Windows-1252, convert it or save it as UTF-8'
      );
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
      return `Duplicate key ${quoted(String.fromCharCode(...details))}${joined(', refused by ', cures.duplicateGuard)}`;
    case FaultKind.ProtoKey:
      return 'The key __proto__ is refused by proto_keys';
    case FaultKind.PrototypeKey:
      return 'The key constructor.prototype is refused by proto_keys';
    case FaultKind.NotFound:
      return `The document has nothing at ${quoted(pointer)}`;
    case FaultKind.NotAnArray:
      return pointer === ''
        ? 'The document is not an array: name one with at, read JSON Lines with lines: true, ' +
            "or read an object's members with iterfind"
        : `The value at ${quoted(pointer)} is not an array: iterfind reads any value, or an object's members`;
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

const LINE_ENDS_EARLY =
  'The line ends before its value does: JSON Lines has one whole value on each line';

type Cures = { readonly [Name in keyof Vocabulary]?: string | undefined };

/** The front end's words for the options that are not set already. */
function curesLeft({ options, vocabulary }: DecodeSettings): Cures {
  const unless = (option: ScanOption, cure: string | undefined) =>
    options & option ? undefined : cure;
  return {
    ...vocabulary,
    allowComments: unless(ScanOption.Comments, vocabulary.allowComments),
    allowPartial: unless(ScanOption.Partial, vocabulary.allowPartial),
    multipleValues: unless(ScanOption.MultipleValues, vocabulary.multipleValues),
  };
}

function joined(link: string, clause: string | undefined): string {
  return clause === undefined ? '' : link + clause;
}

function forSpanning(cures: Cures): string {
  return joined('; for documents that span lines, ', cures.multipleValues);
}

function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

const CURLY_QUOTE = /[\u2018-\u201f\xab\xbb]/;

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

const RECORD_SEPARATOR = '\x1e';

function adviceForCharacter(wanted: Wanted, found: string, cures: Cures): string | undefined {
  const isFirst = wanted === Wanted.Document;
  const isLast = wanted === Wanted.EndOfInput || wanted === Wanted.EndOfLine;
  const startsDocument = found === RECORD_SEPARATOR || (isLast && /[-\d"[{tfnNI]/.test(found));
  const readMore = startsDocument
    ? joined('; if documents follow one another, ', cures.multipleValues)
    : '';
  if (found === '/') {
    return `JSON has no comments; remove them${joined(', or ', cures.allowComments)}`;
  }
  if (found === '#') return "'#' starts no comment in JSON; remove it";
  if (found === '`' && isFirst) return 'if this is a Markdown code fence, remove it';
  if (found === "'" || found === '`') return 'JSON takes double quotes, not single quotes';
  if (CURLY_QUOTE.test(found)) return 'replace curly quotes with straight double quotes';
  if (found === '<' && isFirst) return 'this looks like an HTML page or XML, not JSON';
  if (found === '\x1f' && isFirst) return 'this may be gzip data; decompress it first';
  if (found === RECORD_SEPARATOR && isFirst) return `this is RFC 7464's separator${readMore}`;
  if (found === '\ufeff') return 'remove the byte-order mark';
  if (/[\s\x85\u200b]/.test(found)) return 'replace it with an ordinary space';
  if (wanted === Wanted.EndOfInput) return `there is extra data after the document${readMore}`;
  if (wanted === Wanted.EndOfLine) {
    return `JSON Lines has one value on each line, and a line ends in LF or CRLF${readMore}`;
  }
  const isAfterMember = wanted === Wanted.CommaOrBracket || wanted === Wanted.CommaOrBrace;
  return isAfterMember && '"{['.includes(found)
    ? 'a comma may be missing, or a quote unescaped'
    : undefined;
}

function adviceForWord(word: string): string {
  switch (word) {
    case 'True':
    case 'False':
      return `this is Python's spelling; JSON has ${word.toLowerCase()}`;
    case 'None':
      return "this is Python's spelling; JSON has null";
    case 'undefined':
      return 'JSON has no undefined; write null';
    case 'nan':
    case 'inf':
    case '-inf':
    case '-NaN':
    case '+Infinity':
      return 'write NaN, Infinity or -Infinity';
    default:
      return '+.-'.includes(word[0])
        ? "a number starts with a digit, or '-' and a digit"
        : 'text needs double quotes, and true, false and null are in lower case';
  }
}
