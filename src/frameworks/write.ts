// Writes a reply: as the built-in would but for BigInts, or by the user's `write` options.
import { types } from 'node:util';
import { type EncodeOptions, type Replacer, dumps, loads, raw } from '../../index.js';
import { stringifyExactly } from './exact.js';
import { withDefaults } from './options.js';

export type { Replacer };
export type Spaces = string | number;

export interface ReplyWriter {
  /** Like `JSON.stringify`, which gives `undefined` for a value that has no JSON form. */
  write(value: unknown, replacer?: Replacer, spaces?: Spaces): string | undefined;
  /** Whether `write` has a rule for the value that goes before its `toJSON`. */
  overridesToJSON(value: unknown): boolean;
  /** For code that filters a value as it writes it: the writer of the parts that it keeps whole, */
  writePart(value: unknown): string | undefined;
  /** the writer of a single BigInt, */
  writeBigInt(value: bigint): string;
  /** and the last step, which spells the filtered text as the options say. */
  respell(text: string): string;
}

const STOCK_WRITER: ReplyWriter = {
  write: stringifyExactly,
  overridesToJSON: () => false,
  writePart: (value) => stringifyExactly(value),
  writeBigInt: (value) => `${value}`,
  respell: (text) => text,
};

export function replyWriter(write: EncodeOptions | undefined): ReplyWriter {
  return write === undefined ? STOCK_WRITER : new OptionsWriter(write);
}

const LONGEST_GAP = 10;

/** Keeps the order of keys such as "5", and the digits of a number that no double has. */
const FAITHFUL = {
  max_depth: Infinity,
  max_int_digits: Infinity,
  object_pairs_hook: (pairs: [string, unknown][]) => new Map(pairs),
  parse_float: (text: string) => (`${Number(text)}` === text ? Number(text) : raw(text)),
};

class OptionsWriter implements ReplyWriter {
  private readonly options: EncodeOptions;

  constructor(write: EncodeOptions) {
    const options = withDefaults('write', write, { dialect: 'ecmascript' });
    // A wrong option must stop the service as it starts.
    dumps(null, options);
    const convert = options.default;
    const keepsBytes = options.reject_bytes === false;
    this.options = {
      ...options,
      default: (value) => {
        const converted = convert ? convert(value) : value;
        return converted === value ? asTheBuiltInSees(value, keepsBytes) : converted;
      },
    };
  }

  write(value: unknown, replacer?: Replacer, spaces?: Spaces): string | undefined {
    if (replacer === undefined) return hasNoJSON(value) ? undefined : this.dump(value, spaces);
    const filtered = stringifyExactly(value, this.quotingBigInts(replacer));
    return filtered === undefined ? undefined : this.respell(filtered, spaces);
  }

  overridesToJSON(value: unknown): boolean {
    const classes = [raw('0').constructor, ...(this.options.passthrough ?? [])];
    return classes.some((passed) => value instanceof passed);
  }

  writePart(value: unknown): string | undefined {
    return stringifyExactly(value, this.quotingBigInts(undefined));
  }

  writeBigInt(value: bigint): string {
    return this.options.bigint_as_string ? `"${value}"` : `${value}`;
  }

  respell(text: string, spaces?: Spaces): string {
    return this.dump(loads(text, FAITHFUL), spaces);
  }

  private dump(value: unknown, spaces: Spaces | undefined): string {
    const { options } = this;
    const hasLayout = options.indent !== undefined || options.dialect === 'canonical';
    const indent = hasLayout ? '' : gapOf(spaces);
    return dumps(value, indent === '' ? options : { ...options, indent });
  }

  /** Once it is text, a small BigInt cannot be told from a Number, so it is quoted before that. */
  private quotingBigInts(replacer: Replacer | undefined): Replacer | undefined {
    if (!this.options.bigint_as_string || typeof replacer === 'object') return replacer;
    return function (key, value) {
      const replaced = replacer ? replacer.call(this, key, value) : value;
      return typeof replaced === 'bigint' ? `${replaced}` : replaced;
    };
  }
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
