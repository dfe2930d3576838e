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

const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

export function charsetOf({ headers }: Request): string | undefined {
  const contentType = headers['content-type'];
  if (!contentType?.includes(';')) return undefined;
  for (const [, name, quoted, plain] of contentType.matchAll(PARAMETER)) {
    if (name.toLowerCase() !== 'charset') continue;
    return (quoted?.replace(/\\(.)/g, '$1') ?? plain.trim()).toLowerCase();
  }
  return undefined;
}
