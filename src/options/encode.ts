import { WriteOption } from '../tape.js';
import { isWellFormed } from '../well-formed.js';
import {
  type Callback,
  type Entries,
  booleanOption,
  choiceOption,
  describe,
  functionOption,
  gather,
  illTyped,
  integerOption,
  limitOption,
} from './check.js';
import {
  DIALECTS,
  DIALECT_NAMES,
  type Dialect,
  type KeyOrder,
  type NonFinite,
} from './dialects.js';
import { RecentOptions } from './recent.js';

/** Whatever may stand to the right of `instanceof`. Its constructor may be private. */
type Class = Function;

/** How JSON is written. An option set to `undefined` counts as absent. */
export interface EncodeOptions {
  /** Whose spelling to match. It sets the defaults of the other options. Default: `'ujson'`. */
  dialect?: Dialect | undefined;
  /** Writes non-ASCII as `\uXXXX`. Default: `true` in `ujson` and `python`. */
  ensure_ascii?: boolean | undefined;
  /** Writes `/` as `\/`. Default: `true` in `ujson`. */
  escape_forward_slashes?: boolean | undefined;
  /** Escapes `<`, `>`, `&`, U+2028 and U+2029, for use in a script element. Default: `false`. */
  encode_html_chars?: boolean | undefined;
  /** Sorts keys: by code point in `ujson` and `python`, otherwise as UTF-16. Default: `false`. */
  sort_keys?: boolean | undefined;
  /** Spaces, or a string, for each level; at most 1000. `0` and `''` give newlines alone. */
  indent?: number | string | null | undefined;
  /** What follows an item, and a key. With an indent, the default is `[',', ': ']`. */
  separators?: readonly [item: string, key: string] | null | undefined;
  /** Writes `1e-7` as `1e-07`. Default: `true` in `python`. */
  zero_pad_exponent?: boolean | undefined;
  /** Another name for `zero_pad_exponent`. */
  zero_pad_negative_9_to_5_exponent?: boolean | undefined;
  /** Rounds floats to 1 to 17 significant digits. Default: the fewest that read back the same. */
  double_precision?: number | null | undefined;
  /** Rounds floats to 0 to 20 decimal places, as Python's `round` does. Excludes `double_precision`. */
  decimal_places?: number | null | undefined;
  /** Writes `NaN` and `Infinity`; `false` refuses them. Unless set, `ecmascript` writes `null`. */
  allow_nan?: boolean | undefined;
  /** `false` writes a `Buffer` or `Uint8Array` as the UTF-8 text that it holds. Default: `true`. */
  reject_bytes?: boolean | undefined;
  /** Replaces an object that has no rule of its own. Return the argument to write it as usual. */
  default?: ((value: object) => unknown) | undefined;
  /** Classes whose instances go to `default` first, ahead of their own hooks and rules. */
  passthrough?: readonly Class[] | null | undefined;
  /**
   * Writes a generator, a cursor or any other iterable without a rule or hook as an array, lazily.
   * `dumpAsync` also takes async iterables and streams of objects. Default: `false`.
   */
  iterable_as_array?: boolean | undefined;
  /** Writes every BigInt as a string of its digits. Default: `false`. */
  bigint_as_string?: boolean | undefined;
  /** The deepest nesting allowed; may be `Infinity`. Default: 1024. */
  max_depth?: number | undefined;
  /** Writes JSON Lines: the value is an iterable, and each item gets a line. Default: `false`. */
  lines?: boolean | undefined;
}

export interface EncodeSettings {
  /** Bits of `WriteOption`. */
  readonly options: number;
  /** Significant digits, or zero for the shortest; or, if `options` say so, decimal places. */
  readonly precision: number;
  readonly indent: string | undefined;
  readonly itemSeparator: string;
  readonly keySeparator: string;
  readonly keyOrder: KeyOrder;
  readonly nonFinite: NonFinite;
  readonly rejectsBytes: boolean;
  readonly fallback: Callback | undefined;
  readonly passthrough: readonly Class[] | undefined;
  readonly iterablesAsArrays: boolean;
  readonly bigIntsAsStrings: boolean;
  readonly maxDepth: number;
  readonly lines: boolean;
  readonly isCanonical: boolean;
  /** Whether values follow ECMA-262's rules, and errors are of the built-in classes. */
  readonly isDropIn: boolean;
  readonly replacer: Callback | undefined;
  readonly propertyList: readonly string[] | undefined;
}

type Given = Record<keyof EncodeOptions, unknown>;

const LONGEST_INDENT = 1000;
const INDENTED_SEPARATORS = [',', ': '] as const;

const recent = new RecentOptions(resolveAnew);

/** `extra` names further options, which the caller reads itself. */
export function resolveEncodeOptions(options: unknown, extra?: readonly string[]): EncodeSettings {
  if (options === undefined) return DEFAULT_SETTINGS;
  return recent.resolve(options, extra);
}

function resolveAnew(entries: Entries, extra: readonly string[] | undefined): EncodeSettings {
  const known: Given = {
    dialect: undefined,
    ensure_ascii: undefined,
    escape_forward_slashes: undefined,
    encode_html_chars: undefined,
    sort_keys: undefined,
    indent: undefined,
    separators: undefined,
    zero_pad_exponent: undefined,
    zero_pad_negative_9_to_5_exponent: undefined,
    double_precision: undefined,
    decimal_places: undefined,
    allow_nan: undefined,
    reject_bytes: undefined,
    default: undefined,
    passthrough: undefined,
    iterable_as_array: undefined,
    bigint_as_string: undefined,
    max_depth: undefined,
    lines: undefined,
  };
  const given = gather(entries, known, extra);
  const name = choiceOption('dialect', given.dialect, DIALECT_NAMES) ?? 'ujson';
  const dialect = DIALECTS[name];
  const isCanonical = name === 'canonical';
  const indent = resolveIndent(given.indent);
  const separators =
    resolveSeparators(given.separators) ??
    (indent === undefined ? dialect.separators : INDENTED_SEPARATORS);
  const allowsNan = booleanOption('allow_nan', given.allow_nan);
  const lines = booleanOption('lines', given.lines) ?? false;
  const digits = integerOption('double_precision', given.double_precision ?? undefined, 1, 17);
  const places = integerOption('decimal_places', given.decimal_places ?? undefined, 0, 20);
  if (digits !== undefined && places !== undefined)
    throw new TypeError('The option decimal_places cannot be used with double_precision');
  const settings: EncodeSettings = {
    options:
      resolveSpelling(given, dialect.options) |
      (lines ? WriteOption.DropRawNewlines : 0) |
      (places === undefined ? 0 : WriteOption.DecimalPlaces),
    precision: places ?? digits ?? 0,
    indent,
    itemSeparator: separators[0],
    keySeparator: separators[1],
    keyOrder:
      (booleanOption('sort_keys', given.sort_keys) ?? isCanonical) ? dialect.sortedOrder : 'own',
    nonFinite: allowsNan === undefined ? dialect.nonFinite : allowsNan ? 'literal' : 'error',
    rejectsBytes: booleanOption('reject_bytes', given.reject_bytes) ?? true,
    fallback: functionOption('default', given.default),
    passthrough: resolveClasses(given.passthrough),
    iterablesAsArrays: booleanOption('iterable_as_array', given.iterable_as_array) ?? false,
    bigIntsAsStrings: booleanOption('bigint_as_string', given.bigint_as_string) ?? false,
    maxDepth: limitOption('max_depth', given.max_depth) ?? 1024,
    lines,
    isCanonical,
    isDropIn: false,
    replacer: undefined,
    propertyList: undefined,
  };
  if (lines) checkOneLine(settings);
  if (isCanonical) checkCanonical(given, settings);
  return settings;
}

const DEFAULT_SETTINGS = resolveEncodeOptions(null);

function withBit(bits: number, bit: number, name: string, value: unknown): number {
  if (value === undefined) return bits;
  return booleanOption(name, value) ? bits | bit : bits & ~bit;
}

function resolveSpelling(given: Given, defaults: number): number {
  const { zero_pad_exponent: pad, zero_pad_negative_9_to_5_exponent: padAlias } = given;
  let bits = withBit(defaults, WriteOption.EnsureAscii, 'ensure_ascii', given.ensure_ascii);
  bits = withBit(
    bits,
    WriteOption.EscapeSlashes,
    'escape_forward_slashes',
    given.escape_forward_slashes,
  );
  bits = withBit(bits, WriteOption.EscapeHtml, 'encode_html_chars', given.encode_html_chars);
  bits = withBit(bits, WriteOption.PadExponent, 'zero_pad_negative_9_to_5_exponent', padAlias);
  bits = withBit(bits, WriteOption.PadExponent, 'zero_pad_exponent', pad);
  return bits & WriteOption.EnsureAscii ? bits : bits & ~WriteOption.EscapeDelete;
}

function resolveIndent(indent: unknown): string | undefined {
  if (indent === undefined || indent === null) return undefined;
  if (typeof indent === 'number') {
    integerOption('indent', indent, -Infinity, LONGEST_INDENT);
    return ' '.repeat(Math.max(indent, 0));
  }
  if (typeof indent !== 'string') throw illTyped('indent', 'a number, a string or null', indent);
  if (Array.from(indent.slice(0, 2 * LONGEST_INDENT + 1)).length > LONGEST_INDENT) {
    throw new RangeError(`The option indent may have at most ${LONGEST_INDENT} characters`);
  }
  return checkWellFormed('indent', indent);
}

function resolveSeparators(separators: unknown): readonly [string, string] | undefined {
  if (separators === undefined || separators === null) return undefined;
  const [item, key] = Array.isArray(separators) && separators.length === 2 ? separators : [];
  if (typeof item !== 'string' || typeof key !== 'string') {
    throw new TypeError('The option separators must be an array of two strings, [item, key]');
  }
  return [checkWellFormed('separators', item), checkWellFormed('separators', key)];
}

function resolveClasses(classes: unknown): Class[] | undefined {
  if (classes === undefined || classes === null) return undefined;
  if (!Array.isArray(classes)) throw illTyped('passthrough', 'an array of classes', classes);
  return Array.from(classes, (type: unknown) => {
    if (isClass(type)) return type;
    const found = typeof type === 'function' ? 'a function without a prototype' : describe(type);
    throw new TypeError(`The option passthrough must hold only classes, not ${found}`);
  });
}

function isClass(type: unknown): type is Class {
  return typeof type === 'function' && type.prototype !== undefined;
}

function checkWellFormed(name: string, text: string): string {
  if (isWellFormed(text)) return text;
  throw new RangeError(`The option ${name} is never escaped, so it may not hold a lone surrogate`);
}

function checkOneLine({ indent, itemSeparator, keySeparator }: EncodeSettings): void {
  const separators = itemSeparator + keySeparator;
  if (indent !== undefined) throw new TypeError('The option indent cannot be used with lines');
  if (separators.includes('\n') || separators.includes('\r')) {
    throw new TypeError('The option separators may not hold a newline when used with lines');
  }
}

function checkCanonical(given: Given, settings: EncodeSettings): void {
  const changes: Partial<Given> = {
    ensure_ascii: given.ensure_ascii,
    escape_forward_slashes: given.escape_forward_slashes,
    encode_html_chars: given.encode_html_chars,
    sort_keys: given.sort_keys === false,
    indent: settings.indent !== undefined,
    separators: settings.itemSeparator !== ',' || settings.keySeparator !== ':',
    zero_pad_exponent: given.zero_pad_exponent,
    zero_pad_negative_9_to_5_exponent: given.zero_pad_negative_9_to_5_exponent,
    decimal_places: settings.options & WriteOption.DecimalPlaces,
    double_precision: settings.precision > 0,
    allow_nan: given.allow_nan,
  };
  const name = Object.keys(changes).find((option) => changes[option as keyof Given]);
  if (name)
    throw new TypeError(`The option ${name} would change the bytes of the canonical dialect`);
}
