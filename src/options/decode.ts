import { ScanOption } from '../tape.js';
import {
  type Callback,
  booleanOption,
  choiceOption,
  functionOption,
  gather,
  limitOption,
} from './check.js';
import { RecentOptions } from './recent.js';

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
  /** The most bytes of input, with a string counted as UTF-8; in `iterload`, of one item. */
  max_bytes?: number | undefined;
}

export interface Hooks {
  readonly parseFloat: Callback | undefined;
  readonly parseInt: Callback | undefined;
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
  isDropIn: false,
};

const BIG_INTS = ['bigint', 'number', 'string'] as const;
const DUPLICATE_KEYS = ['last', 'error'] as const;
const PROTO_KEYS = ['keep', 'error', 'remove'] as const;

const recent = new RecentOptions<DecodeSettings>();

/** `extra` names further options, which the caller reads itself. */
export function resolveDecodeOptions(options: unknown, extra?: readonly string[]): DecodeSettings {
  if (options === undefined) return DEFAULT_DECODE_SETTINGS;
  return recent.find(options) ?? resolveAnew(options, extra);
}

function resolveAnew(options: unknown, extra: readonly string[] | undefined): DecodeSettings {
  const known: Record<keyof DecodeOptions, unknown> = {
    big_ints: undefined,
    allow_nan: undefined,
    strict: undefined,
    parse_float: undefined,
    parse_int: undefined,
    object_hook: undefined,
    object_pairs_hook: undefined,
    duplicate_keys: undefined,
    proto_keys: undefined,
    max_depth: undefined,
    max_int_digits: undefined,
    max_bytes: undefined,
  };
  const given = gather(options, known, extra);
  const bigInts = choiceOption('big_ints', given.big_ints, BIG_INTS);
  const duplicateKeys = choiceOption('duplicate_keys', given.duplicate_keys, DUPLICATE_KEYS);
  const protoKeys = choiceOption('proto_keys', given.proto_keys, PROTO_KEYS);
  const hooks: Hooks = {
    parseFloat: functionOption('parse_float', given.parse_float),
    parseInt: functionOption('parse_int', given.parse_int),
    object: functionOption('object_hook', given.object_hook),
    pairs: functionOption('object_pairs_hook', given.object_pairs_hook),
  };
  const defaults = DEFAULT_DECODE_SETTINGS;
  return recent.keep(options, given, {
    options:
      (booleanOption('allow_nan', given.allow_nan) === false ? 0 : ScanOption.AllowNan) |
      (booleanOption('strict', given.strict) === false ? ScanOption.Lenient : 0) |
      (bigInts === 'number' ? ScanOption.BigIntsAsNumbers : 0) |
      (bigInts === 'string' ? ScanOption.BigIntsAsStrings : 0) |
      (hooks.parseInt ? ScanOption.IntHook : 0) |
      (hooks.parseFloat ? ScanOption.FloatHook : 0) |
      (duplicateKeys === 'error' ? ScanOption.RefuseDuplicateKeys : 0) |
      (protoKeys === 'error' ? ScanOption.RefuseProtoKeys : 0),
    maxDepth: limitOption('max_depth', given.max_depth) ?? defaults.maxDepth,
    maxIntDigits: limitOption('max_int_digits', given.max_int_digits) ?? defaults.maxIntDigits,
    maxBytes: limitOption('max_bytes', given.max_bytes ?? undefined) ?? defaults.maxBytes,
    removesProtoKeys: protoKeys === 'remove',
    hooks: hooks.parseFloat || hooks.parseInt || hooks.object || hooks.pairs ? hooks : undefined,
    isDropIn: false,
  });
}
