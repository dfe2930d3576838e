// A string is a path to the functions that read files, but people pass them JSON text too.
import type { Steps } from '../../host/io.js';
import { fileSystem } from '../base/file-system.js';

const LOOKS_LIKE_JSON = /^\s*(?:[[{"]|(?:-?\d[\d.e+-]*|true|false|null)\s*$)/;
/** The system's message quotes the path, which may be a whole document. */
const LONGEST_MESSAGE = 200;

export function* openToRead(path: string): Steps<number> {
  try {
    return yield* fileSystem().open(path, 'read');
  } catch (error) {
    throw explainMixUp(error, path);
  }
}

/** Adds the likely cause to the `error` of opening `path`, which keeps its class and its code. */
function explainMixUp(error: unknown, path: string): unknown {
  if (!LOOKS_LIKE_JSON.test(path.slice(0, LONGEST_MESSAGE))) return error;
  const failure = error as Error;
  const { message, stack } = failure;
  const shown =
    message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}...` : message;
  failure.message = `${shown}. A string is taken for a path, and this one looks like JSON text: give text to loads, or as [text] to the async functions`;
  if (stack !== undefined) failure.stack = stack.replace(message, () => failure.message);
  return failure;
}
