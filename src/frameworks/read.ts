// Reads a request body as the frameworks do: standard JSON of any depth, in UTF-8.
import { type DecodeOptions, JSONDecodeError, type Reviver, loads, parse } from '../../index.js';
import { withoutAdvice } from '../messages.js';
import type { NamedFields } from './fields/named.js';
import { withDefaults } from './options.js';
import { reread } from './reread.js';
import { reviveReplaced } from './revive.js';

export type { DecodeOptions, Reviver };
export type Body = Buffer | string;

const LIKE_THE_BUILT_IN: DecodeOptions = { allow_nan: false, max_depth: Infinity };
/** No BigInt is made of a long integer, so its digits need no limit. */
const NUMBERS_AS_THE_BUILT_IN: DecodeOptions = { big_ints: 'number', max_int_digits: Infinity };
const BYTE_ORDER_MARK = 0xfeff;

/** The frameworks drop one mark, and refuse a second. */
export function withoutByteOrderMark(body: Body): Body {
  if (typeof body === 'string')
    return body.charCodeAt(0) === BYTE_ORDER_MARK ? body.slice(1) : body;
  return body[0] === 0xef && body[1] === 0xbb && body[2] === 0xbf ? body.subarray(3) : body;
}

/** `loads` would skip such a mark, or detect UTF-16 or UTF-32, where the frameworks refuse. */
function startsWithMarkOrZero(body: Body): boolean {
  if (typeof body === 'string') return body.charCodeAt(0) === BYTE_ORDER_MARK;
  return body[0] >= 0x80 || body[0] === 0 || body[1] === 0;
}

export function hasCode(error: unknown, code: JSONDecodeError['code']): boolean {
  return error instanceof JSONDecodeError && error.code === code;
}

export interface Reading {
  /** The user's options, which go before all others. */
  read: DecodeOptions | undefined;
  /** With these, no other value is a BigInt. */
  fields: NamedFields | undefined;
  /** The framework's own options, such as its guards. */
  defaults?: DecodeOptions | undefined;
}

export class BodyReader {
  private readonly options: DecodeOptions;
  private readonly hasOwnOptions: boolean;
  private readonly fields: NamedFields | undefined;
  private mustCheckStrings = false;

  constructor({ read, fields, defaults }: Reading) {
    this.hasOwnOptions = read !== undefined;
    this.fields = fields;
    const makesBigInts = !fields || read?.big_ints === 'bigint' || read?.parse_int !== undefined;
    const numbers = makesBigInts ? {} : NUMBERS_AS_THE_BUILT_IN;
    const options = withDefaults('read', read ?? {}, {
      ...LIKE_THE_BUILT_IN,
      ...numbers,
      ...defaults,
    });
    if (fields && fields.rules.length > 0) {
      // Spread twice, to come first among paths that overlap and to replace one that is equal.
      const converters = fields.converters(
        read?.max_int_digits,
        () => (this.mustCheckStrings = true),
      );
      options.parse_at = { ...converters, ...options.parse_at, ...converters };
    }
    this.options = options;
    // A wrong option must stop the service as it starts, and not be blamed on a client.
    try {
      loads('', options);
    } catch (error) {
      if (!(error instanceof JSONDecodeError)) throw error;
    }
  }

  /** Takes a body whose byte-order mark has been dropped. */
  read(body: Body, reviver?: Reviver): unknown {
    if (startsWithMarkOrZero(body)) return parse(body);
    if (reviver === undefined) return this.load(body);
    if (this.hasOwnOptions) return reviveReplaced(parse, '0', () => this.load(body), reviver);
    const { fields } = this;
    if (fields === undefined) return parse(body.toString(), reviver);
    // The built-in reads the other values, so that the reviver gets their sources as it would.
    const exact = this.load(body);
    const withFields = (parsed: unknown) => fields.copy(exact, parsed);
    return reviveReplaced(JSON.parse as typeof parse, body.toString(), withFields, reviver);
  }

  /** What a client may be told of a failed `read`: the codec's advice is for the service's author. */
  messageFor(error: unknown, body: Body): string {
    const { code, message } = Object(error) as { code?: unknown; message?: unknown };
    if (typeof code !== 'string' || !code.startsWith('ERR_UJSON_')) return `${message}`;
    const builtIn = this.hasOwnOptions ? undefined : builtInMessageFor(body.toString());
    return builtIn ?? withoutOptionNames(error as JSONDecodeError);
  }

  private load(body: Body): unknown {
    const { fields, options } = this;
    let value;
    try {
      value = loads(body, options);
    } catch (error) {
      if (this.hasOwnOptions || !hasCode(error, 'ERR_UJSON_ENCODING')) throw error;
      // The frameworks replace malformed UTF-8 with U+FFFD.
      value = loads(body.toString(), options);
    }
    if (fields === undefined || fields.rules.length === 0) return value;
    const documentsIn = (all: unknown) =>
      options.lines || options.multiple_values ? (all as unknown[]) : [all];
    for (const document of documentsIn(value)) fields.check(document);
    if (this.mustCheckStrings) {
      this.mustCheckStrings = false;
      for (const document of documentsIn(reread(body, options, Number)))
        fields.checkStrings(document);
    }
    return value;
  }
}

function withoutOptionNames(error: JSONDecodeError): string {
  const message = withoutAdvice(error);
  // This one quotes the client's own key.
  if (error.code === 'ERR_UJSON_DUPLICATE_KEY') return message;
  return message
    .replace(/\bmax_(?:depth|bytes|int_digits)\b/, 'the limit')
    .replace(' by proto_keys', '');
}

/** What `JSON.parse` says of a text, or `undefined` if it takes it. */
export function builtInMessageFor(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}
