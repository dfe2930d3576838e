// The command's input and output.
import { accessSync, constants, fstatSync, statSync, type BigIntStats } from 'node:fs';
import { FileSink } from '../io/files/file-sink.js';
import type { Job } from '../io/base/job.js';
import { STREAM_CHUNK_BYTES, type Sink } from '../io/base/sink.js';
import { NodeStreamSink } from '../io/streams/node-sink.js';
import { colouring } from './colour.js';
import { UsageError, type Command } from './command.js';
import { isTerminal, STDIN, STDOUT, wantsColour } from './terminal.js';

function checkReadable(path: string): void {
  try {
    accessSync(path, constants.R_OK);
    if (statSync(path).isDirectory()) throw new Error('it is a directory');
  } catch (error) {
    throw new UsageError(`can't open '${path}': ${(error as Error).message}`);
  }
}

/** Whether two names, or standard input and a name, lead to one regular file. */
function isSameFile(infile: string | undefined, outfile: string): boolean {
  let input: BigIntStats, output: BigIntStats;
  try {
    const exact = { bigint: true } as const;
    input = infile === undefined ? fstatSync(STDIN, exact) : statSync(infile, exact);
    output = statSync(outfile, exact);
  } catch {
    return false;
  }
  return input.isFile() && input.dev === output.dev && input.ino === output.ino;
}

/** @throws {UsageError} before any work is done. Among several files, a missing one is just a bad one. */
export function checkFiles({ infiles, outfile, jsonc }: Command): void {
  const [infile] = infiles;
  if (infiles.length === 1 && infile !== undefined) checkReadable(infile);
  if (jsonc && outfile !== undefined && isSameFile(infile, outfile)) {
    throw new UsageError(`--jsonc would drop the comments of '${outfile}': write to another file`);
  }
}

async function nothing(): Promise<void> {}

const NOWHERE: Sink = {
  chunkBytes: STREAM_CHUNK_BYTES,
  open: nothing,
  write: nothing,
  finish: nothing,
  abandon: nothing,
};

export function sinkOf({ action, outfile }: Command, job: Job): Sink {
  if (action === 'check') return NOWHERE;
  if (outfile !== undefined) return new FileSink(outfile, job);
  // A Windows console shows UTF-8 and colours only through Node's stream.
  const isConsole = process.platform === 'win32' && isTerminal(STDOUT);
  const sink = isConsole
    ? new NodeStreamSink(process.stdout, false, job)
    : new FileSink(STDOUT, job);
  return wantsColour(STDOUT) ? colouring(sink) : sink;
}
