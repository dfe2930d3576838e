// Turns flags into the library's settings.
import { CHECK, type Selection, WHOLE, selectItems, selectMatches } from '../decode/selection.js';
import type { JSONDecodeError } from '../errors.js';
import { float, raw } from '../markers.js';
import {
  resolveDecodeOptions,
  type DecodeOptions,
  type DecodeSettings,
} from '../options/decode.js';
import {
  resolveEncodeOptions,
  type EncodeOptions,
  type EncodeSettings,
} from '../options/encode.js';
import type { Vocabulary } from '../options/vocabulary.js';
import { UsageError, type Command } from './command.js';
import { adviceOnPath } from './jq-paths.js';

// Any integer of this many characters is a safe one.
const SAFE_INTEGER_LENGTH = 15;

// A Number with a fraction is written as a float anyway, and costs less than a marker.
function parseFloatLiteral(text: string): unknown {
  const number = Number(text);
  return Number.isSafeInteger(number) ? float(number) : number;
}

// Adding zero turns -0 into 0: Python's integers have no sign at zero.
function parseIntegerLiteral(text: string): unknown {
  return text.length <= SAFE_INTEGER_LENGTH ? Number(text) + 0 : BigInt(text);
}

// RFC 8785 spells 1e20 like an integer, and must be able to read its own output. Any other large
// integer would change its digits, so it stays a BigInt, which the dialect refuses.
function parseCanonicalInteger(text: string): unknown {
  const number = Number(text);
  return `${number}` === text ? number : parseIntegerLiteral(text);
}

/** Hooks that keep what Python keeps: floats as floats, exact integers and the order of keys. */
function valueOptions({ keepNumbers, dialect }: Command): DecodeOptions {
  const parseInteger = dialect === 'canonical' ? parseCanonicalInteger : parseIntegerLiteral;
  return {
    parse_float: keepNumbers ? raw : parseFloatLiteral,
    parse_int: keepNumbers ? raw : parseInteger,
    object_pairs_hook: (pairs) => new Map(pairs),
    // RFC 8785 forbids them, and a signature must not cover less than its input seemed to say.
    duplicate_keys: dialect === 'canonical' ? 'error' : 'last',
  };
}

/** Whether the scanner alone can do the work. Only writing shows what the canonical dialect refuses. */
export function buildsNothing(command: Command): boolean {
  return command.action === 'check' && command.dialect !== 'canonical';
}

/** Whether the output is any number of documents, each written as soon as it has been read. */
export function writesMany(command: Command): boolean {
  return command.jsonLines || command.multipleValues || command.paths.length > 0;
}

/** Whether a document that has been read may have no form in the output. */
export function mayRefuseValues(command: Command): boolean {
  return command.dialect === 'canonical' || !command.allowNan;
}

export function decodeSettings(
  command: Command,
  vocabulary: Vocabulary,
  onBadLine: (error: JSONDecodeError) => void,
): DecodeSettings {
  const settings = resolveDecodeOptions({
    lines: command.jsonLines,
    multiple_values: command.multipleValues,
    on_error: command.skipBadLines ? onBadLine : undefined,
    allow_comments: command.jsonc,
    allow_trailing_commas: command.jsonc,
    allow_partial: command.allowPartial,
    allow_nan: command.allowNan,
    ...(buildsNothing(command) ? {} : valueOptions(command)),
  });
  return { ...settings, vocabulary };
}

/** @throws {UsageError} if a path of `--find` is malformed. */
export function selectionOf(command: Command, settings: DecodeSettings): Selection {
  let matches: Selection | undefined;
  try {
    if (command.paths.length > 0) matches = selectMatches(command.paths);
  } catch (error) {
    const advice = adviceOnPath(command.paths.find((path) => path.startsWith('.')) ?? '');
    throw new UsageError(`argument --find: ${(error as Error).message}${advice}`);
  }
  if (buildsNothing(command)) return CHECK;
  return matches ?? (settings.isSequence ? selectItems(settings, undefined) : WHOLE);
}

function layoutOptions({ layout, indent, dialect }: Command): EncodeOptions {
  switch (layout) {
    case '--compact':
      return { separators: [',', ':'] };
    case '--no-indent':
      return { separators: [', ', ': '] };
    case '--tab':
      return { indent: '\t' };
    case '--indent':
      return { indent };
    case undefined:
      return dialect === 'canonical' ? {} : { indent };
  }
}

/**
 * Where the command `writesMany`, these write each item of an array as a document and a newline.
 *
 * @throws {UsageError} if the flags are out of range, or do not suit the dialect.
 */
export function encodeSettings(command: Command): EncodeSettings {
  try {
    const settings = resolveEncodeOptions({
      dialect: command.dialect,
      sort_keys: command.sortKeys ? true : undefined,
      ensure_ascii: command.ensureAscii ? undefined : false,
      allow_nan: command.allowNan ? undefined : false,
      ...layoutOptions(command),
    });
    // The option `lines` refuses an indent, which `json.tool --json-lines` allows.
    return { ...settings, lines: writesMany(command) };
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}
