import type { JSONDecodeError } from '../errors.js';
import { ScanOption } from '../tape.js';
import {
  type Callback,
  type Entries,
  booleanOption,
  choiceOption,
  functionOption,
  gather,
  illTyped,
  limitOption,
} from './check.js';
import { parseAtOption } from './parse-at.js';
import { type Paths, pickOption, withPathsToParse } from './paths.js';
import { RecentOptions } from './recent.js';
import { LIBRARY_VOCABULARY, type Vocabulary } from './vocabulary.js';

/** How JSON is read. An option set to `undefined` counts as absent. */
export interface DecodeOptions {
  /** What an integer outside ±(2^53 − 1) becomes. Default: `'bigint'`. */
  big_ints?: 'bigint' | 'number' | 'string' | undefined;
  /** Whether `NaN`, `Infinity` and `-Infinity` are read. Default: `true`. */
  allow_nan?: boolean | undefined;
  /** `false` also reads raw control characters, `007`, `1.` and `-.5`. Default: `true`. */
  strict?: boolean | undefined;
  /** Makes the value of a number with a fraction or an exponent, from its text. */
  parse_float?: ((text: string) => unknown) | undefined;
  /** Makes the value of an integer, from its text. */
  parse_int?: ((text: string) => unknown) | undefined;
  /**
   * Maps paths, such as `'$.rows[*].id'`, to functions. Each makes the value of a number at its path
   * from the number's text, or of a string from the string. The first path that matches wins.
   */
  parse_at?: Readonly<Record<string, (text: string) => unknown>> | undefined;
  /** Gets each object, innermost first, and returns what takes its place. */
  object_hook?: ((object: Record<string, unknown>) => unknown) | undefined;
  /** The same with the members as pairs, in order and with repeats. Overrides `object_hook`. */
  object_pairs_hook?: ((pairs: [string, unknown][]) => unknown) | undefined;
  /** Whether the last of a repeated key wins, or it is an error. Default: `'last'`. */
  duplicate_keys?: 'last' | 'error' | undefined;
  /** What to do with `__proto__`, and a `constructor` that holds a `prototype`. Default: `'keep'`. */
  proto_keys?: 'keep' | 'error' | 'remove' | undefined;
  /** The deepest nesting allowed; may be `Infinity`. Default: 1024. */
  max_depth?: number | undefined;
  /** The most digits in an integer; may be `Infinity`. Default: 4300. */
  max_int_digits?: number | undefined;
  /** The most bytes of input, with a string counted as UTF-8; in an iterator, of one item. */
  max_bytes?: number | undefined;
  /**
   * Builds only what these paths lead to, such as `'$.rows[*].id'`, in the document's own
   * structure. The rest is still validated. In an iterator, `$` is each item.
   */
  pick?: readonly string[] | undefined;
  /**
   * Reads a document that is cut off as far as it is whole. `'trailing-strings'` also keeps an
   * unfinished string value. Default: `false`.
   */
  allow_partial?: boolean | 'trailing-strings' | undefined;
  /** Whether line and block comments, as in JavaScript, count as white space. Default: `false`. */
  allow_comments?: boolean | undefined;
  /** Whether a comma may follow the last item or member. Default: `false`. */
  allow_trailing_commas?: boolean | undefined;
  /** Reads JSON Lines: one document on each line that is not blank. Default: `false`. */
  lines?: boolean | undefined;
  /** Reads documents that follow one another, over any number of lines. Default: `false`. */
  multiple_values?: boolean | undefined;
  /** With `lines`: gets the error of each bad line, which is skipped. What it throws ends the reading. */
  on_error?: ((error: JSONDecodeError) => void) | undefined;
}

/** Options under which the input holds any number of documents. */
export type SequenceOptions = DecodeOptions & ({ lines: true } | { multiple_values: true });

export interface Hooks {
  readonly parseFloat: Callback | undefined;
  readonly parseInt: Callback | undefined;
  /** Those of `parse_at`, in the order of their paths. */
  readonly converters: readonly Callback[] | undefined;
  readonly object: Callback | undefined;
  readonly pairs: Callback | undefined;
}

export interface DecodeSettings {
  /** Bits of `ScanOption`. */
  readonly options: number;
  readonly maxDepth: number;
  readonly maxIntDigits: number;
  readonly maxBytes: number;
  readonly removesProtoKeys: boolean;
  readonly hooks: Hooks | undefined;
  /** Those of `pick` and `parse_at`. */
  readonly paths: Paths | undefined;
  /** Whether the input holds any number of documents. */
  readonly isSequence: boolean;
  readonly onError: Callback | undefined;
  readonly vocabulary: Vocabulary;
  /** Whether errors are of the built-in classes. */
  readonly isDropIn: boolean;
}

export const DEFAULT_DECODE_SETTINGS: DecodeSettings = {
  options: ScanOption.AllowNan,
  maxDepth: 1024,
  maxIntDigits: 4300,
  maxBytes: Infinity,
  removesProtoKeys: false,
  hooks: undefined,
  paths: undefined,
  isSequence: false,
  onError: undefined,
  vocabulary: LIBRARY_VOCABULARY,
  isDropIn: false,
};

const BIG_INTS = ['bigint', 'number', 'string'] as const;
const DUPLICATE_KEYS = ['last', 'error'] as const;
const PROTO_KEYS = ['keep', 'error', 'remove'] as const;

const recent = new RecentOptions(resolveAnew, { name: 'parse_at', add: withParseAt });

/** `extra` names further options, which the caller reads itself. */
export function resolveDecodeOptions(options: unknown, extra?: readonly string[]): DecodeSettings {
  if (options === undefined) return DEFAULT_DECODE_SETTINGS;
  return recent.resolve(options, extra);
}

function resolveAnew(entries: Entries, extra: readonly string[] | undefined): DecodeSettings {
  const known: Record<keyof DecodeOptions, unknown> = {
    big_ints: undefined,
    allow_nan: undefined,
    strict: undefined,
    parse_float: undefined,
    parse_int: undefined,
    parse_at: undefined,
    object_hook: undefined,
    object_pairs_hook: undefined,
    duplicate_keys: undefined,
    proto_keys: undefined,
    max_depth: undefined,
    max_int_digits: undefined,
    max_bytes: undefined,
    pick: undefined,
    allow_partial: undefined,
    allow_comments: undefined,
    allow_trailing_commas: undefined,
    lines: undefined,
    multiple_values: undefined,
    on_error: undefined,
  };
  const given = gather(entries, known, extra);
  const bigInts = choiceOption('big_ints', given.big_ints, BIG_INTS);
  const duplicateKeys = choiceOption('duplicate_keys', given.duplicate_keys, DUPLICATE_KEYS);
  const protoKeys = choiceOption('proto_keys', given.proto_keys, PROTO_KEYS);
  const hooks: Hooks = {
    parseFloat: functionOption('parse_float', given.parse_float),
    parseInt: functionOption('parse_int', given.parse_int),
    converters: undefined,
    object: functionOption('object_hook', given.object_hook),
    pairs: functionOption('object_pairs_hook', given.object_pairs_hook),
  };
  const paths = pickOption(given.pick);
  const onError = functionOption('on_error', given.on_error);
  const sequence = sequenceOptions(given.lines, given.multiple_values, onError);
  const defaults = DEFAULT_DECODE_SETTINGS;
  return {
    options:
      (booleanOption('allow_nan', given.allow_nan) === false ? 0 : ScanOption.AllowNan) |
      (booleanOption('strict', given.strict) === false ? ScanOption.Lenient : 0) |
      (bigInts === 'number' ? ScanOption.BigIntsAsNumbers : 0) |
      (bigInts === 'string' ? ScanOption.BigIntsAsStrings : 0) |
      (hooks.parseInt ? ScanOption.IntHook : 0) |
      (hooks.parseFloat ? ScanOption.FloatHook : 0) |
      (duplicateKeys === 'error' ? ScanOption.RefuseDuplicateKeys : 0) |
      (protoKeys === 'error' ? ScanOption.RefuseProtoKeys : 0) |
      (protoKeys === 'remove' ? ScanOption.RemoveProtoKeys : 0) |
      (paths ? ScanOption.Pick : 0) |
      (booleanOption('allow_comments', given.allow_comments) ? ScanOption.Comments : 0) |
      (booleanOption('allow_trailing_commas', given.allow_trailing_commas)
        ? ScanOption.TrailingCommas
        : 0) |
      partialOptions(given.allow_partial) |
      sequence,
    maxDepth: limitOption('max_depth', given.max_depth) ?? defaults.maxDepth,
    maxIntDigits: limitOption('max_int_digits', given.max_int_digits) ?? defaults.maxIntDigits,
    maxBytes: limitOption('max_bytes', given.max_bytes ?? undefined) ?? defaults.maxBytes,
    removesProtoKeys: protoKeys === 'remove',
    hooks: hooks.parseFloat || hooks.parseInt || hooks.object || hooks.pairs ? hooks : undefined,
    paths,
    isSequence: sequence !== 0,
    onError,
    vocabulary: LIBRARY_VOCABULARY,
    isDropIn: false,
  };
}

function withParseAt(settings: DecodeSettings, value: unknown): DecodeSettings {
  const parseAt = parseAtOption(value);
  if (parseAt === undefined) return settings;
  const { hooks } = settings;
  return {
    ...settings,
    options: settings.options | ScanOption.ParseAt,
    hooks: {
      parseFloat: hooks?.parseFloat,
      parseInt: hooks?.parseInt,
      converters: parseAt.converters,
      object: hooks?.object,
      pairs: hooks?.pairs,
    },
    paths: withPathsToParse(settings.paths, parseAt.paths),
  };
}

const IS_SET = {
  lines: ({ options }: DecodeSettings) => options & ScanOption.Lines,
  multiple_values: ({ options }: DecodeSettings) => options & ScanOption.MultipleValues,
  object_hook: ({ hooks }: DecodeSettings) => hooks?.object,
  object_pairs_hook: ({ hooks }: DecodeSettings) => hooks?.pairs,
};

/** Throws if one of the options `names` is set, which the function `caller` cannot honour. */
export function refuseOptions(
  caller: string,
  settings: DecodeSettings,
  names: readonly (keyof typeof IS_SET)[],
  reason: string,
): void {
  for (const name of names) {
    if (IS_SET[name](settings))
      throw new TypeError(`${caller} does not take the option ${name}: ${reason}`);
  }
}

function partialOptions(value: unknown): number {
  if (value === undefined || value === false) return 0;
  if (value === true) return ScanOption.Partial;
  if (value === 'trailing-strings') return ScanOption.Partial | ScanOption.TrailingStrings;
  const wanted = "true, false or 'trailing-strings'";
  if (typeof value !== 'string') throw illTyped('allow_partial', wanted, value);
  throw new RangeError(`The option allow_partial must be ${wanted}, not '${value}'`);
}

function sequenceOptions(lines: unknown, values: unknown, onError: Callback | undefined): number {
  const hasValues = booleanOption('multiple_values', values);
  if (!booleanOption('lines', lines)) {
    if (onError)
      throw new TypeError('The option on_error skips bad lines, so it needs lines: true');
    return hasValues ? ScanOption.MultipleValues : 0;
  }
  if (hasValues) throw new TypeError('The options lines and multiple_values exclude each other');
  return ScanOption.Lines | (onError ? ScanOption.SkipBadLines : 0);
}
