// What to do about a fault. People follow advice without a second look, so none is given that could
// turn an error into a wrong value, unless it says what would be lost.
import type { DecodeSettings } from '../options/decode.js';
import type { Vocabulary } from '../options/vocabulary.js';
import { FaultKind, ScanOption, Wanted } from '../tape.js';
import { CURLY_QUOTE, type FaultDetails } from './fault-wording.js';

const RECORD_SEPARATOR = '\x1e';
const WIDE_TEXT = 'this looks like UTF-16 or UTF-32';
const EVENT_FIELD = /^(?:data|event|id|retry)$/;
/** A declaration or a comment has no name. */
const HTML_TAG = /^(?:|html|head|body|title|meta|script|center|div|pre|h1|p|br?)$/i;
const MODEL_TAG = /^(?:think|thought|reason)/i;

/** What follows the cause in a message, with the punctuation that joins them. It may be empty. */
export function adviceFor(fault: FaultDetails, settings: DecodeSettings, pointer: string): string {
  const { details, position } = fault;
  const cures = curesLeft(settings, pointer);
  const spanning = joined('; for documents that span lines, ', cures.multipleValues);
  const wideText = `: ${WIDE_TEXT}${joined('; ', cures.wideText)}`;
  const isAtStart = position.pos <= 1;
  switch (fault.kind) {
    case FaultKind.Unexpected:
      if (details[1] === 0 && isAtStart && !(settings.options & ScanOption.Lines)) return wideText;
      return joined(': ', adviceForCharacter(details[0], String.fromCodePoint(details[1]), cures));
    case FaultKind.UnknownWord:
      return `: ${adviceForWord(String.fromCharCode(...details), settings)}`;
    case FaultKind.Label:
      return EVENT_FIELD.test(String.fromCharCode(...details))
        ? ': this looks like server-sent events; take the data out of each event first'
        : ': this is not JSON, or text stands before it';
    case FaultKind.Tag:
      return `: ${adviceForTag(String.fromCharCode(...details))}`;
    case FaultKind.NanRefused:
      return joined(': to accept them, ', cures.allowNan);
    case FaultKind.LeadingZero:
      return `: if they matter, put it in quotes; if not, remove them${joined(', or ', cures.lenient)}`;
    case FaultKind.TrailingComma:
      return `: remove it${joined(', or ', cures.allowTrailingCommas)}`;
    case FaultKind.SecondDocument:
      return spanning + joined('; if this is JSON Lines, ', cures.lines);
    case FaultKind.LineEndsEarly:
      return `: ${ONE_VALUE_ON_A_LINE}${spanning}`;
    case FaultKind.MayBeOneDocument:
      return `: ${ONE_VALUE_ON_A_LINE}${joined('; if this is one document over several lines, ', cures.oneDocument)}${spanning}`;
    case FaultKind.ControlCharacter:
      if (details[0] === 0 && isAtStart && settings.options & ScanOption.PlainUtf8) return wideText;
      return `: escape it${joined(', or to keep it as it is, ', cures.lenient)}`;
    case FaultKind.UnknownEscape:
      return ': a backslash itself is written \\\\';
    case FaultKind.CutOff:
    case FaultKind.CutWord:
    case FaultKind.UnterminatedString:
    case FaultKind.CutCharacter:
      // A value that is cut at the very start has nothing whole to keep.
      if (position.pos === 0) return '';
      return joined(
        `: to accept a cut-off value, which ${riskOfCut(settings)}, `,
        cures.allowPartial,
      );
    case FaultKind.MalformedUtf8:
      return position.pos === 0 && details[0] >= 0xfe
        ? wideText
        : ': if it is in a legacy code page such as Windows-1252, convert it or save it as UTF-8';
    case FaultKind.DuplicateKey:
      return joined(', refused by ', cures.duplicateGuard);
    case FaultKind.NotAnArray:
      return pointer === ''
        ? ": name one with at, read JSON Lines with lines: true, or read an object's members with iterfind"
        : ": iterfind reads any value, or an object's members";
    default:
      return '';
  }
}

const ONE_VALUE_ON_A_LINE = 'JSON Lines has one whole value on each line';

function riskOfCut({ options }: DecodeSettings): string {
  const risk = 'may lack even the last digits of a number';
  return options & ScanOption.MultipleValues ? `${risk} or have taken in later documents` : risk;
}

type Cures = { readonly [Name in keyof Vocabulary]?: string | undefined };

/** The front end's words for the options that are not set already, and that the call would take. */
function curesLeft({ options, vocabulary }: DecodeSettings, pointer: string): Cures {
  const unless = (option: ScanOption, cure: string | undefined) =>
    options & option ? undefined : cure;
  const takesSequence =
    pointer === '' && !(options & (ScanOption.OpenStrings | ScanOption.FirstValue));
  const multipleValues =
    (options & ScanOption.Lines ? vocabulary.multipleValuesForLines : undefined) ??
    unless(ScanOption.MultipleValues, vocabulary.multipleValues);
  // A line that is cut would then take in the lines after it, and no error would show it.
  const wouldJoinLines = options & ScanOption.Lines && options & ScanOption.Partial;
  return {
    ...vocabulary,
    allowComments: unless(ScanOption.Comments, vocabulary.allowComments),
    allowPartial: unless(ScanOption.Partial, vocabulary.allowPartial),
    lines: takesSequence ? vocabulary.lines : undefined,
    multipleValues: takesSequence && !wouldJoinLines ? multipleValues : undefined,
  };
}

function joined(link: string, clause: string | undefined): string {
  return clause === undefined ? '' : link + clause;
}

function adviceForCharacter(wanted: Wanted, found: string, cures: Cures): string | undefined {
  const isFirst = wanted === Wanted.Document;
  const isLast = wanted === Wanted.EndOfInput || wanted === Wanted.EndOfLine;
  // A number or a string that follows a value is more often part of a date or of badly quoted text,
  // and on a line, what comes before a bracket is more often a prefix than a document.
  const startsDocument =
    found === RECORD_SEPARATOR || (wanted === Wanted.EndOfInput && '[{'.includes(found));
  const readMore = startsDocument
    ? joined('; if documents follow one another, ', cures.multipleValues)
    : '';
  if (found === '/') {
    return `JSON has no comments; if this is one, remove it${joined(', or ', cures.allowComments)}`;
  }
  if (found === '#') return "'#' starts no comment in JSON; if this is one, remove it";
  if (found === '`') {
    const fence = 'if this is a Markdown code fence, remove it';
    const mayBeQuote = wanted === Wanted.Value || wanted === Wanted.Key;
    return mayBeQuote ? `JSON takes double quotes; ${fence}` : fence;
  }
  if (found === "'" && !isLast) return 'JSON takes double quotes, not single quotes';
  if (CURLY_QUOTE.test(found) && !isLast) return 'replace curly quotes with straight double quotes';
  if (found === '\x1f' && isFirst) return 'this may be gzip data; decompress it first';
  if (found === '\ufffd' && isFirst) return 'this text was decoded in the wrong encoding';
  if (found === RECORD_SEPARATOR && isFirst) return `this is RFC 7464's separator${readMore}`;
  if (found === '\ufeff') return 'remove the byte-order mark';
  // Between digits such a space groups thousands, and an ordinary one would cut the number in two.
  if (/[\s\x85\u200b]/.test(found)) return 'this is no white space in JSON; remove it';
  if (wanted === Wanted.EndOfInput) return `there is extra data after the document${readMore}`;
  if (wanted === Wanted.EndOfLine) {
    return `JSON Lines has one value on each line, without a prefix, and a line ends in LF or CRLF${readMore}`;
  }
  const isAfterMember = wanted === Wanted.CommaOrBracket || wanted === Wanted.CommaOrBrace;
  return isAfterMember && '"{['.includes(found)
    ? 'a comma may be missing, or a quote unescaped'
    : undefined;
}

function adviceForTag(name: string): string {
  if (HTML_TAG.test(name)) return 'this looks like an HTML page or XML, not JSON';
  return MODEL_TAG.test(name)
    ? `a model's reasoning stands before the value; read from the end of </${name}>`
    : `the tag <${name}> stands before the value, or this is XML`;
}

function adviceForWord(word: string, { options }: DecodeSettings): string {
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
      return options & ScanOption.AllowNan
        ? 'write NaN, Infinity or -Infinity'
        : 'standard JSON has only finite numbers';
    default:
      return '+.-'.includes(word[0])
        ? "a number starts with a digit, or '-' and a digit"
        : 'text needs double quotes, and true, false and null are in lower case';
  }
}
