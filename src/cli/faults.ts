// Words faults for the command's user, who has flags and not the library's options.
import { JSONDecodeError, JSONEncodeError } from '../errors.js';
import type { Vocabulary } from '../options/vocabulary.js';
import type { Command } from './command.js';

/** Each cure must give a command line that works, and that loses no part of a file. */
export function vocabularyOf(command: Command, isInPlace: boolean): Vocabulary {
  const elsewhere = isInPlace ? ' and write to another file' : '';
  const linesFlags = command.skipBadLines ? '--json-lines and --skip-bad-lines' : '--json-lines';
  return {
    allowComments: `add --jsonc${elsewhere}`,
    allowTrailingCommas: `add --jsonc${elsewhere}`,
    allowPartial: `add --allow-partial${elsewhere}`,
    ...(command.dialect === 'canonical' ? {} : { allowNan: 'leave out --no-allow-nan' }),
    lines: 'add --json-lines',
    multipleValues: command.jsonLines
      ? `use --multiple-values in place of ${linesFlags}`
      : 'add --multiple-values',
    oneDocument: `leave out ${linesFlags}`,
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

function causeOf(error: NodeJS.ErrnoException, command: Command): string {
  if (error instanceof JSONEncodeError) return unwritable(error, command);
  // The library advises a descriptor here, and a shell's `>` would empty the file before it is read.
  if (error.syscall === 'open' && error.cause !== undefined) {
    const why = 'its folder allows no temporary file: write to another folder';
    return `${error.code}: '${error.path}' was left as it was, since ${why}`;
  }
  return error.message;
}

/** The line for standard error about a fault met while working on `infile`. */
export function describeFault(error: unknown, command: Command, infile?: string): string {
  const name = infile ?? '<stdin>';
  if (error instanceof JSONDecodeError) {
    return `${name}:${error.lineno}:${error.colno}: ${error.msg}\n`;
  }
  const cause = causeOf(error as Error, command);
  const isOneOfSeveral = command.infiles.length > 1 && infile !== undefined;
  return isOneOfSeveral ? `ujson: ${name}: ${cause}\n` : `ujson: ${cause}\n`;
}
