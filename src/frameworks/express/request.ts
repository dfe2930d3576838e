// What a request says of itself, and which Express it came through.
import type { IncomingMessage } from 'node:http';

export interface Request extends IncomingMessage {
  app: object;
  body?: unknown;
  /** Express 4's body parsers tell one another by this that the body has been read. */
  _body?: boolean;
  upgrade?: boolean;
  is(types: string | string[]): string | false | null;
}

/** Asked of each request, since one process can hold both versions. */
export function isExpress4(request: Request): boolean {
  return 'lazyrouter' in request.app;
}

export function hasBody({ headers }: Request): boolean {
  return headers['transfer-encoding'] !== undefined || !isNaN(Number(headers['content-length']));
}

export function isFinished({ upgrade, socket, complete, readable }: Request): boolean {
  return upgrade === true || !socket?.readable || (complete && !readable);
}

/** Express 5 takes the first `charset`, and passes over whatever is malformed. */
const LOOSE_PARAMETER = /;[ \t]*([^;=]*)(?:=[ \t]*(?:"((?:[^"\\]|\\.)*)("?)[^;]*|([^;]*)))?/g;

/** Express 4 takes the last, and none from a header that breaks the grammar of RFC 7231. */
const TOKEN = "[!#$%&'*+.^_`|~\\w-]+";
const STRICT_PARAMETER = `; *(${TOKEN}) *= *(?:"((?:[^"\\\\\\t]|\\\\[^\\t])*)(")|(${TOKEN})) *`;
const STRICT_PARAMETERS = new RegExp(STRICT_PARAMETER, 'g');
const STRICT_HEADER = new RegExp(`^${TOKEN}/${TOKEN}\\s*(?:${STRICT_PARAMETER})*$`);

export function charsetOf({ headers }: Request, isOld: boolean): string | undefined {
  const header = headers['content-type'];
  if (!header?.includes(';') || (isOld && !STRICT_HEADER.test(header))) return undefined;
  let charset;
  const parameters = header.matchAll(isOld ? STRICT_PARAMETERS : LOOSE_PARAMETER);
  for (const [, name, quoted, closingQuote, plain] of parameters) {
    if (name.trimEnd().toLowerCase() !== 'charset') continue;
    charset = closingQuote ? quoted.replace(/\\(.)/g, '$1') : plain?.trimEnd();
    if (charset !== undefined && !isOld) break;
  }
  return charset?.toLowerCase();
}
