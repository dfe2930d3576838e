// A framework may show a client the message of a failed reply. So that is the built-in's message
// where it has one, and never the codec's advice, which is for the service's author.
import { type ErrorCode, JSONEncodeError } from '../../index.js';

const MESSAGES: Partial<Record<ErrorCode, string>> = {
  ERR_UJSON_CYCLE: 'Converting circular structure to JSON',
  ERR_UJSON_DEPTH: 'Maximum call stack size exceeded',
  ERR_UJSON_TOO_LARGE: 'Invalid string length',
};

/** The error to throw for what writing `value` has thrown. The codec's own becomes the `cause`. */
export function replyError(cause: unknown, value: unknown): unknown {
  const { code, path } = Object(cause) as Partial<JSONEncodeError>;
  if (!`${code}`.startsWith('ERR_UJSON_') || typeof path !== 'string') return cause;
  const isOfDumps = cause instanceof JSONEncodeError;
  const builtIn = code === 'ERR_UJSON_CYCLE' && !isOfDumps ? circleError(path, value) : undefined;
  const message = MESSAGES[code as ErrorCode] ?? 'The reply holds a value that has no JSON form';
  const error = builtIn ?? new ((cause as Error).constructor as ErrorConstructor)(message);
  // Fastify sends the `code` too, and the built-in's errors have none.
  if (isOfDumps) Object.assign(error, { code, path });
  return withCause(error, cause);
}

/** As the `Error` constructor would set it. */
export function withCause(error: Error, cause: unknown): Error {
  const property = { value: cause, writable: true, configurable: true };
  return Object.defineProperty(error, 'cause', property);
}

function circleError(pointer: string, root: unknown): Error | undefined {
  try {
    JSON.stringify(outlineAlong(pointer, root));
    return undefined;
  } catch (error) {
    return error as Error;
  }
}

/**
 * A copy of nothing but the containers on a JSON Pointer, so that the built-in can meet the circle
 * without running a getter or `toJSON` again.
 */
function outlineAlong(pointer: string, root: unknown): unknown {
  const copies = new Map<unknown, object>();
  const copyOf = (value: object): object => {
    const copy =
      copies.get(value) ??
      Object.defineProperty(
        Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value)),
        'toJSON',
        { value: undefined, configurable: true },
      );
    copies.set(value, copy);
    return copy;
  };
  let holder = root as object;
  for (const token of pointer.split('/').slice(1)) {
    const key = token.replaceAll('~1', '/').replaceAll('~0', '~');
    const member: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value;
    if (typeof member !== 'object' || member === null) return undefined;
    const property = { value: copyOf(member), enumerable: true, configurable: true };
    Object.defineProperty(copyOf(holder), key, property);
    holder = member;
  }
  return copies.get(root);
}
