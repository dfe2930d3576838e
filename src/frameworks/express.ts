import type { IncomingMessage, ServerResponse } from 'node:http';
import { type BodyOptions, bodyParser } from './express/body.js';
import { type Response, adaptResponse } from './express/response.js';
import type { Request } from './express/request.js';
import { type AdapterOptions, namedFields } from './options.js';
import { replyWriter } from './write.js';

/** The options of `express.json()`, with `exact`, `read` and `write`. */
export interface JsonOptions extends BodyOptions, AdapterOptions {}

/**
 * A middleware for Express 4 and 5, in place of `express.json()`. It also makes `res.json`,
 * `res.jsonp` and `res.send` write BigInts exactly, for each request that passes through it.
 */
export function json(
  options?: JsonOptions,
): (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => void {
  const fields = namedFields(options?.exact, "a list of paths such as ['$.id']");
  const parseBody = bodyParser(options ?? {}, { read: options?.read, fields });
  const writer = replyWriter(options?.write);
  const hasWriteOptions = options?.write !== undefined;
  // Some packages find the body parser among the middleware by this name.
  return function jsonParser(request, response, next) {
    adaptResponse(response as Response, writer, hasWriteOptions);
    parseBody(request as Request, response, next);
  };
}
