// Words faults for the command's user, who has flags and not the library's options.
import { JSONDecodeError, JSONEncodeError } from '../errors.js';
import type { Vocabulary } from '../options/vocabulary.js';
import type { Command } from './command.js';

export function vocabularyOf(command: Command): Vocabulary {
  return {
    allowComments: 'add --jsonc',
    allowTrailingCommas: 'add --jsonc',
    allowPartial: 'add --allow-partial',
    allowNan: 'leave out --no-allow-nan',
    lines: 'add --json-lines',
    multipleValues: command.jsonLines
      ? 'use --multiple-values in place of --json-lines'
      : 'add --multiple-values',
    oneDocument: 'leave out --json-lines',
    duplicateGuard: 'the canonical dialect',
  };
}

function unwritable({ code, path, message }: JSONEncodeError, command: Command): string {
  const at = path === '' ? '' : ` (at ${path})`;
  if (code === 'ERR_UJSON_NAN' && command.dialect !== 'canonical') {
    return `A number is too large for a float, and --no-allow-nan refuses Infinity${at}`;
  }
  // Of all that can be read, only a large integer has no form in a dialect.
  if (code === 'ERR_UJSON_UNSUPPORTED') {
    return `The canonical dialect would round an integer beyond 2^53: make it a string${at}`;
  }
  return message;
}

/** The line for standard error about a fault met while working on `infile`. */
export function describeFault(error: unknown, command: Command, infile?: string): string {
  const name = infile ?? '<stdin>';
  if (error instanceof JSONDecodeError) {
    return `${name}:${error.lineno}:${error.colno}: ${error.msg}\n`;
  }
  const cause =
    error instanceof JSONEncodeError ? unwritable(error, command) : (error as Error).message;
  return command.infiles.length > 1 ? `ujson: ${name}: ${cause}\n` : `ujson: ${cause}\n`;
}
