// The command `ujson`: runs what the arguments ask for, and turns the outcome into an exit code.
import { JSONDecodeError } from '../errors.js';
import { writeAll } from '../io/files/descriptor.js';
import { attempt, errorCode, runSync } from '../io/files/steps.js';
import { version } from '../version.js';
import { HELP, parseCommand, USAGE, UsageError, type Command } from './arguments.js';
import { causeForCommand } from './causes.js';
import { ProgressLine } from './progress.js';
import { run, STDERR, STDOUT } from './run.js';

// Those of `json.tool`, which exits with the number of EPIPE when its reader has gone.
const EXIT = { ok: 0, failure: 1, usage: 2, brokenPipe: 32 } as const;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function print(fd: number, text: string): void {
  runSync(attempt(writeAll(fd, Buffer.from(text))));
}

function report(error: unknown, command: Command | undefined): number {
  if (errorCode(error) === 'EPIPE') return EXIT.brokenPipe;
  if (error instanceof UsageError) {
    print(STDERR, `${USAGE}ujson: error: ${error.message}\n`);
    return EXIT.usage;
  }
  const where =
    error instanceof JSONDecodeError
      ? `${command?.infile ?? '<stdin>'}:${error.lineno}:${error.colno}`
      : 'ujson';
  const cause =
    error instanceof JSONDecodeError ? causeForCommand(error.msg) : (error as Error).message;
  print(STDERR, `${where}: ${cause}\n`);
  return EXIT.failure;
}

/** Runs `command`. A signal ends the process as it usually would, but after cleaning up. */
async function runUntilStopped(command: Command): Promise<void> {
  const stop = new AbortController();
  const progress = new ProgressLine();
  for (const signal of STOP_SIGNALS) process.once(signal, () => stop.abort(signal));
  try {
    await run(command, stop.signal, progress);
  } finally {
    progress.stop();
    for (const signal of STOP_SIGNALS) process.removeAllListeners(signal);
    if (stop.signal.aborted) process.kill(process.pid, stop.signal.reason);
  }
}

async function main(argv: readonly string[]): Promise<number> {
  let command: Command | undefined;
  try {
    command = parseCommand(argv);
    if (command.action === 'help') print(STDOUT, HELP);
    else if (command.action === 'version') print(STDOUT, `${version}\n`);
    else await runUntilStopped(command);
    return EXIT.ok;
  } catch (error) {
    return report(error, command);
  }
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
