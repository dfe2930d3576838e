// Reads a request body as the frameworks do: standard JSON of any depth, in UTF-8.
import { type DecodeOptions, JSONDecodeError, type Reviver, loads, parse } from '../../index.js';
import { withDefaults } from './options.js';

export type { DecodeOptions, Reviver };
export type Body = Buffer | string;

const LIKE_THE_BUILT_IN: DecodeOptions = { allow_nan: false, max_depth: Infinity };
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

export class BodyReader {
  private readonly options: DecodeOptions;
  private readonly isStock: boolean;

  /** `guards` are the framework's own. The user's `read` goes before them. */
  constructor(read: DecodeOptions | undefined, guards?: DecodeOptions) {
    this.isStock = read === undefined;
    this.options = withDefaults('read', read ?? {}, { ...LIKE_THE_BUILT_IN, ...guards });
    // A wrong option must stop the service as it starts, and not be blamed on a client.
    try {
      loads('', this.options);
    } catch (error) {
      if (!(error instanceof JSONDecodeError)) throw error;
    }
  }

  /** Takes a body whose byte-order mark has been dropped. */
  read(body: Body, reviver?: Reviver): unknown {
    if (startsWithMarkOrZero(body)) return parse(body);
    if (this.isStock) return reviver ? parse(body.toString(), reviver) : this.readMending(body);
    const value = loads(body, this.options);
    return reviver ? revive({ '': value }, '', reviver) : value;
  }

  /** The frameworks replace malformed UTF-8 with U+FFFD. */
  private readMending(body: Body): unknown {
    try {
      return loads(body, this.options);
    } catch (error) {
      if (!hasCode(error, 'ERR_UJSON_ENCODING')) throw error;
      return loads(body.toString(), this.options);
    }
  }
}

/** ECMA-262's InternalizeJSONProperty, for `loads` takes no reviver. */
function revive(holder: Record<string, unknown>, key: string, reviver: Reviver): unknown {
  const value = holder[key];
  if (typeof value === 'object' && value !== null) {
    for (const name of Object.keys(value)) {
      const revived = revive(value as Record<string, unknown>, name, reviver);
      if (revived === undefined) Reflect.deleteProperty(value, name);
      else Reflect.set(value, name, revived);
    }
  }
  return reviver.call(holder, key, value, {});
}
