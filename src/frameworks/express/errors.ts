// Errors with the names and fields that body-parser's have from the package http-errors.
import { STATUS_CODES } from 'node:http';

type Fields = { type: string } & Record<string, unknown>;

function statusFields(status: number) {
  return { expose: status < 500, statusCode: status, status };
}

function hidden(value: unknown): PropertyDescriptor {
  return { value, writable: true, configurable: true };
}

/** As in http-errors, the status is inherited and the message is enumerable. */
export function httpError(status: number, message: string, fields: Fields): Error {
  const name = `${STATUS_CODES[status]?.replace(/ |Error$/g, '')}Error`;
  const error = new Error(message);
  Object.setPrototypeOf(error, Object.assign(Object.create(Error.prototype), statusFields(status)));
  Object.defineProperties(error, { name: hidden(name), message: { enumerable: true } });
  Error.captureStackTrace(error, httpError);
  return Object.assign(error, fields);
}

/** Gives a status to what something else has thrown, unless it brings its own. */
export function withStatus(status: number, thrown: unknown, fields?: Fields): Error {
  if (!isError(thrown)) {
    const message = typeof thrown === 'string' ? thrown : `${STATUS_CODES[status]}`;
    const own = typeof thrown === 'object' ? { ...thrown, status, statusCode: status } : {};
    return httpError(status, message, { ...own, ...fields } as Fields);
  }
  const own = thrown.status || thrown.statusCode || status;
  const isValid = typeof own === 'number' && (own in STATUS_CODES || (own >= 400 && own < 600));
  // An error of http-errors keeps its own word on whether a client may see it.
  const isComplete = typeof thrown.expose === 'boolean' && !Object.hasOwn(thrown, 'status');
  return Object.assign(thrown, isComplete ? {} : statusFields(isValid ? own : 500), fields);
}

function isError(value: unknown): value is Error & Record<string, unknown> {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

/**
 * body-parser strips an error from parsing down to its message, so a status that a reviver has
 * set does not count. The error as it was thrown, with its code, position and advice, is the `cause`.
 */
export function parseError(cause: unknown, message: string, body: string): Error {
  const isCodecError = cause instanceof SyntaxError;
  const error = isCodecError ? new SyntaxError(message) : new Error(message);
  if (!isCodecError && isError(cause)) Object.setPrototypeOf(error, Object.getPrototypeOf(cause));
  Object.defineProperty(error, 'cause', hidden(cause));
  return withStatus(400, error, { body, type: 'entity.parse.failed' });
}
