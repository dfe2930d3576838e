// Writes a reply: as the built-in would but for BigInts, or by the user's `write` options.
import { types } from 'node:util';
import { type EncodeOptions, type Replacer, dumps, loads, raw, stringify } from '../../index.js';
import { MAX_INDENTED_DEPTH } from './depth.js';
import { replyError } from './errors.js';
import { withDefaults } from './options.js';

export type { Replacer };
export type Spaces = string | number;

export interface ReplyWriter {
  /** Like `JSON.stringify`, which gives `undefined` for a value that has no JSON form. */
  write(value: unknown, replacer?: Replacer, spaces?: Spaces): string | undefined;
  /** Whether `write` has a rule for the value that goes before its `toJSON`. */
  overridesToJSON(value: unknown): boolean;
  /** For a response schema: writes a part that the schema keeps whole. */
  writePart(value: unknown): string | undefined;
  /** For a response schema: writes one BigInt. */
  writeBigInt(value: bigint): string;
  /** For a response schema: spells the text that it has made as the options say. */
  respell(text: string): string;
}

/** Every marker inherits this, whichever copy of the package has made it. */
const MARKER = Symbol.for('ujson-napi.marker');

function isMarker(value: unknown): boolean {
  return typeof value === 'object' && value !== null && MARKER in value;
}

function stringifyReply(value: unknown, replacer?: Replacer, spaces?: Spaces): string | undefined {
  try {
    if (spaces === undefined) return stringify(value, replacer);
    return stringify(value, replacer, spaces, MAX_INDENTED_DEPTH);
  } catch (error) {
    throw replyError(error, value);
  }
}

const STOCK_WRITER: ReplyWriter = {
  write: stringifyReply,
  overridesToJSON: isMarker,
  writePart: (value) => stringifyReply(value),
  writeBigInt: (value) => `${value}`,
  respell: (text) => text,
};

export function replyWriter(write: EncodeOptions | undefined): ReplyWriter {
  return write === undefined ? STOCK_WRITER : new OptionsWriter(write);
}

const LONGEST_GAP = 10;
/** As for `stringify`: more than the built-in writes, but an end to a hook that nests for ever. */
const MAX_COMPACT_DEPTH = 1_000_000;

/** Reads back a filtered text with the order of keys such as "5", and the digits of any number. */
const FAITHFUL = {
  max_depth: Infinity,
  max_int_digits: Infinity,
  object_pairs_hook: (pairs: [string, unknown][]) => new Map(pairs),
  parse_float: (text: string) => (`${Number(text)}` === text ? Number(text) : raw(text)),
};

/** The canonical dialect refuses large BigInts, so the Number 1e20 must not come back as one. */
const FAITHFUL_TO_NUMBERS = {
  ...FAITHFUL,
  parse_int: (text: string) => (`${Number(text)}` === text ? Number(text) : BigInt(text)),
};

class OptionsWriter implements ReplyWriter {
  private readonly options: EncodeOptions;
  private readonly respelling: EncodeOptions;
  private readonly indentedDepth: number;

  constructor(write: EncodeOptions) {
    const options = withDefaults('write', write, { dialect: 'ecmascript' });
    // A wrong option must stop the service as it starts.
    dumps(null, options);
    const isIndented = options.indent !== undefined && options.indent !== null;
    const convert = options.default;
    const keepsBytes = options.reject_bytes === false;
    this.indentedDepth = options.max_depth ?? MAX_INDENTED_DEPTH;
    this.options = {
      ...options,
      max_depth: isIndented ? this.indentedDepth : (options.max_depth ?? MAX_COMPACT_DEPTH),
      default: (value) => {
        const converted = convert ? convert(value) : value;
        return converted === value ? asTheBuiltInSees(value, keepsBytes) : converted;
      },
    };
    // The first pass has quoted the BigInts. One that is read back from its text was a Number.
    this.respelling = { ...this.options, bigint_as_string: undefined };
  }

  write(value: unknown, replacer?: Replacer, spaces?: Spaces): string | undefined {
    if (replacer === undefined) {
      return hasNoJSON(value) ? undefined : this.dump(value, this.options, spaces);
    }
    const filtered = stringifyReply(value, this.quotingBigInts(replacer));
    return filtered === undefined ? undefined : this.respell(filtered, spaces);
  }

  overridesToJSON(value: unknown): boolean {
    const classes = this.options.passthrough ?? [];
    // A built-in class stands for that of every realm.
    const tag = Object.prototype.toString.call(value);
    const isOf = (passed: (typeof classes)[number]) =>
      value instanceof passed || tag === `[object ${passed.name}]`;
    return isMarker(value) || classes.some(isOf);
  }

  writePart(value: unknown): string | undefined {
    return stringifyReply(value, this.quotingBigInts(undefined));
  }

  writeBigInt(value: bigint): string {
    return this.options.bigint_as_string ? `"${value}"` : `${value}`;
  }

  respell(text: string, spaces?: Spaces): string {
    const reading = this.options.dialect === 'canonical' ? FAITHFUL_TO_NUMBERS : FAITHFUL;
    return this.dump(loads(text, reading), this.respelling, spaces);
  }

  private dump(value: unknown, options: EncodeOptions, spaces: Spaces | undefined): string {
    const hasLayout = options.indent !== undefined || options.dialect === 'canonical';
    const indent = hasLayout ? '' : gapOf(spaces);
    if (indent !== '') options = { ...options, indent, max_depth: this.indentedDepth };
    try {
      return dumps(value, options);
    } catch (error) {
      throw replyError(error, value);
    }
  }

  /** Once it is text, a BigInt cannot be told from a Number, so it is quoted before that. */
  private quotingBigInts(replacer: Replacer | undefined): Replacer | undefined {
    if (!this.options.bigint_as_string) return replacer;
    const replace = typeof replacer === 'object' ? keepingOnly(replacer) : replacer;
    return function (key, value) {
      const replaced = replace ? replace.call(this, key, value) : value;
      return typeof replaced === 'bigint' ? `${replaced}` : replaced;
    };
  }
}

/** A replacer function that does what a list of names does. */
function keepingOnly(list: readonly (string | number)[]) {
  const names = [...new Set(list.map(String))];
  // One view for each object, so that a circle is still found.
  const views = new Map<object, object>();
  // A plain object would put a name such as "5" first.
  const viewOf = (object: object) =>
    new Proxy(Object.create(null), {
      ownKeys: () => names,
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
      get: (_, name) => Reflect.get(object, name),
    });
  return (_key: string, value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    if (isMarker(value) || types.isBoxedPrimitive(value)) return value;
    if (!views.has(value)) views.set(value, viewOf(value));
    return views.get(value);
  };
}

function hasNoJSON(value: unknown): boolean {
  return value === undefined || typeof value === 'function' || typeof value === 'symbol';
}

function gapOf(spaces: Spaces | undefined): string {
  if (typeof spaces === 'string') return spaces.slice(0, LONGEST_GAP);
  return typeof spaces === 'number' && spaces >= 1 ? ' '.repeat(Math.min(spaces, LONGEST_GAP)) : '';
}

/** `dumps` refuses Errors and bytes, but replies that hold them work in the stock frameworks. */
function asTheBuiltInSees(value: object, keepsBytes: boolean): unknown {
  if (types.isUint8Array(value) && !keepsBytes) {
    return Buffer.isBuffer(value) ? value.toJSON() : { ...value };
  }
  return types.isNativeError(value) && !('toJSON' in value) ? { ...value } : value;
}
