// Looks at the files before any work is done, so that none is lost by mistake.
import fs, { type BigIntStats } from 'node:fs';
import { planOutput } from '../io/files/output-plan.js';
import { runSync } from '../io/files/steps.js';
import { UsageError, type Command } from './command.js';
import { isGzip } from './gzip.js';
import { adviceOnPath } from './jq-paths.js';
import { isTerminal, STDIN, STDOUT } from './terminal.js';

function checkReadable(path: string): void {
  try {
    fs.accessSync(path, fs.constants.R_OK);
    if (fs.statSync(path).isDirectory()) throw new Error('it is a directory');
  } catch (error) {
    const advice = adviceOnPath(path);
    throw new UsageError(`can't open '${path}': ${(error as Error).message}${advice}`);
  }
}

/** `undefined` unless the name or descriptor leads to a regular file. */
function regularFile(file: string | number): BigIntStats | undefined {
  const exact = { bigint: true } as const;
  try {
    const status = typeof file === 'number' ? fs.fstatSync(file, exact) : fs.statSync(file, exact);
    return status.isFile() ? status : undefined;
  } catch {
    return undefined;
  }
}

function startOf(path: string): Uint8Array {
  const start = new Uint8Array(2);
  try {
    const fd = fs.openSync(path, 'r');
    fs.readSync(fd, start, 0, start.length, 0);
    fs.closeSync(fd);
  } catch {
    // A file that cannot be read may still be written.
  }
  return start;
}

/** If not, it is written as it stands, like a device or an open descriptor. */
function isReplaced(outfile: string): boolean {
  return runSync(planOutput(outfile)).kind === 'replace';
}

/** The output's file, if it is also an input, under whatever name. */
function fileInPlace({ infiles, outfile }: Command): BigIntStats | undefined {
  const output = regularFile(outfile ?? STDOUT);
  const isOutput = (input?: BigIntStats) =>
    input?.dev === output?.dev && input?.ino === output?.ino;
  return infiles.some((infile) => isOutput(regularFile(infile ?? STDIN))) ? output : undefined;
}

/** Whether the run would replace an input that has something to lose. */
export function replacesInput(command: Command): boolean {
  return command.action === 'format' && (fileInPlace(command)?.size ?? 0n) > 0n;
}

/** Whether the run would replace a file that has something to lose, be it an input or not. */
export function replacesContents({ action, outfile }: Command): boolean {
  if (action !== 'format' || outfile === undefined) return false;
  return (regularFile(outfile)?.size ?? 0n) > 0n && isReplaced(outfile);
}

/** The error for a file that is not replaced after all. */
export function keptAsItWas(outfile: string | undefined, why: string): Error {
  return new Error(`'${outfile}' was left as it was, since ${why}`);
}

function checkInPlace({ outfile, jsonc }: Command): void {
  // Through an open descriptor the file would change as it is read, with no way back.
  if (outfile === undefined || !isReplaced(outfile)) {
    throw new UsageError('the output leads into an input: to replace a file, name it as outfile');
  }
  if (jsonc) {
    throw new UsageError(`--jsonc would drop the comments of '${outfile}': write to another file`);
  }
}

/** jq would read the second name. A script has no terminal, and means what it has always meant. */
function checkSecondName({ outfile, hasOutputFlag, paths }: Command): void {
  if (paths.length === 0 || hasOutputFlag || !(isTerminal(STDIN) || isTerminal(STDOUT))) return;
  throw new UsageError(
    `--find would replace '${outfile}': to read it too, add -o -; to replace it, put -o before it`,
  );
}

/** Throws before any work is done. To `--check`, a missing file among several is just a bad one. */
export function checkFiles(command: Command): void {
  const { action, infiles, outfile } = command;
  if (action === 'format' || infiles.length === 1) {
    for (const infile of infiles) if (infile !== undefined) checkReadable(infile);
  }
  if (action === 'check') return;
  const isInPlace = fileInPlace(command) !== undefined;
  if (isInPlace) checkInPlace(command);
  if (outfile === undefined || regularFile(outfile) === undefined) return;
  if (!isReplaced(outfile)) return;
  if (!isInPlace) checkSecondName(command);
  if (isGzip(startOf(outfile))) {
    throw keptAsItWas(outfile, 'it is gzip and the output is plain text: write to another file');
  }
}
