// Takes the place of `express.json()`. It cannot call body-parser: an app does not tell where its
// Express is installed, and that may be a bundle, or one of two versions. So this behaves like the
// version that each request came through.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { isData } from '../fields/places.js';
import { type Body, BodyReader, type Reading, type Reviver, builtInMessageFor } from '../read.js';
import { decoderFor } from './charsets.js';
import { httpError, parseError, withStatus } from './errors.js';
import { join, withJoined } from './join.js';
import { keepText, keptText } from './kept-body.js';
import { receive } from './receive.js';
import { type Request, charsetOf, hasBody, isExpress4, isFinished } from './request.js';

/** The options of `express.json()`. */
export interface BodyOptions {
  /** The largest body, in bytes or as in `'1mb'`. Default: `'100kb'`. */
  limit?: number | string | undefined;
  /** The media types to read, or a function that says whether to. Default: `'application/json'`. */
  type?: string | string[] | ((request: IncomingMessage) => unknown) | undefined;
  /** Whether only an object or an array is taken. Default: `true`. */
  strict?: boolean | undefined;
  /** Whether a compressed body is taken. Default: `true`. */
  inflate?: boolean | undefined;
  /** In Express 5, the charset of a body that names none. Default: `'utf-8'`. */
  defaultCharset?: string | undefined;
  /** As for `JSON.parse`. */
  reviver?(key: string, value: unknown): unknown;
  /** Gets the bytes before they are read, and throws to refuse them. */
  verify?(request: IncomingMessage, response: ServerResponse, bytes: Buffer, charset: string): void;
}

type Next = (error?: unknown) => void;

const DEFAULT_LIMIT = 100 * 1024;
const UNITS = 'kmgtp';

export function bodyParser(options: BodyOptions, reading: Reading) {
  const limits = { limit: bytesOf(options.limit), inflate: options.inflate !== false };
  const { verify, defaultCharset } = options;
  if (verify && typeof verify !== 'function') throw new TypeError('option verify must be function');
  const type = options.type || 'application/json';
  const isJson = typeof type === 'function' ? type : (request: Request) => request.is(type);
  const reader = new BodyReader(reading);
  const parse = jsonParser(options, reader, reading.read?.allow_comments === true);

  /** The fields that a route names are BigInts even if the app's parser has come first. */
  function convertFields(request: Request): Error | undefined {
    if (!reading.fields?.rules.length) return undefined;
    const { body } = request;
    const { text, source } = keptText(request);
    // Other parsers give Buffers and plain text.
    const isContainer = typeof body === 'object' && body !== null;
    if (body === undefined || !(source || (isContainer ? isData(body) : isJson(request))))
      return undefined;
    try {
      const root = { data: body };
      reading.fields.convert(root, source);
      if (root.data !== body) request.body = root.data;
      return undefined;
    } catch (cause) {
      // A body that has been frozen is no fault of the client's.
      if (cause instanceof TypeError) return cause;
      return parseError(cause, reader.messageFor(cause, text), text.toString());
    }
  }

  return (request: Request, response: ServerResponse, next: Next): void => {
    const isOld = isExpress4(request);
    if (isOld ? request._body : isFinished(request)) return next(convertFields(request));
    if (isOld) request.body ||= {};
    else if (!('body' in request)) request.body = undefined;
    if (!hasBody(request) || !isJson(request)) return next();

    const charset = charsetOf(request, isOld) || (!isOld && defaultCharset) || 'utf-8';
    const decode = decoderFor(charset, !isOld);
    if (decode === undefined) {
      const message = `unsupported charset "${charset.toUpperCase()}"`;
      return next(httpError(415, message, { charset, type: 'charset.unsupported' }));
    }

    if (isOld) request._body = true;
    receive(request, limits, (received) => {
      if (!Array.isArray(received)) return next(received);
      // `verify` may keep the bytes, so it gets a Buffer of its own.
      const chunks = verify ? [join(received)] : received;
      try {
        if (verify) verify(request, response, chunks[0], charset);
      } catch (error) {
        const type = (Object(error) as { type?: string }).type || 'entity.verify.failed';
        return next(withStatus(403, error, { body: chunks[0], type }));
      }
      // Declared first: V8 puts a function literal that is assigned to a property into its old space.
      const getSource = () => decode(join(chunks));
      try {
        request.body = withJoined(chunks, (bytes) => parse(decode(bytes)));
        keepText(request, getSource, reader, reading.read);
      } catch (error) {
        return next(error);
      }
      next();
    });
  };
}

function bytesOf(limit: unknown): number {
  if (limit === undefined || limit === null) return DEFAULT_LIMIT;
  let bytes = typeof limit === 'number' ? limit : NaN;
  if (typeof limit === 'string') {
    const [, amount, unit] = /^([-+]?\d+(?:\.\d+)?) *([kmgtp])b$/.exec(limit.toLowerCase()) ?? [];
    bytes = unit ? Math.floor(+amount * 1024 ** (UNITS.indexOf(unit) + 1)) : parseInt(limit, 10);
  }
  if (Number.isNaN(bytes)) throw new TypeError(`option limit "${String(limit)}" is invalid`);
  return bytes;
}

function jsonParser(options: BodyOptions, reader: BodyReader, allowsComments: boolean) {
  const reviver = typeof options.reviver === 'function' ? (options.reviver as Reviver) : undefined;
  return (body: Body): unknown => {
    if (body.length === 0) return {};
    if (options.strict !== false && !startsContainer(body, allowsComments)) {
      const cause = new SyntaxError('The body must be an object or an array');
      throw parseError(cause, strictMessageFor(body.toString()), body.toString());
    }
    try {
      return reader.read(body, reviver);
    } catch (cause) {
      throw parseError(cause, reader.messageFor(cause, body), body.toString());
    }
  };
}

/** body-parser has the built-in stumble over a masked text, and unmasks what the message quotes. */
function strictMessageFor(text: string): string {
  const start = text.search(/[^ \t\n\r]/);
  const masked = start < 0 ? '' : text.slice(0, start).padEnd(text.length, '#');
  const unmask = ({ length }: string) => text.slice(start, start + length);
  return `${builtInMessageFor(masked)}`.replace(/#+/g, unmask);
}

const COMMENT = /\/\/[^\n\r]*|\/\*[^]*?(?:\*\/|$)/g;

function startsContainer(body: Body, allowsComments: boolean): boolean {
  const first = typeof body === 'string' ? body[0] : String.fromCharCode(body[0]);
  if (first === '{' || first === '[') return true;
  const text = allowsComments ? body.toString().replace(COMMENT, '') : body.toString();
  return /^[ \t\n\r]*[{[]/.test(text);
}
