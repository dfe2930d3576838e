// The command `ujson`: runs what the arguments ask for, and turns the outcome into an exit code.
import { errorCode } from '../io/files/steps.js';
import { version } from '../version.js';
import { parseCommand } from './arguments.js';
import { UsageError, type Command } from './command.js';
import { describeFault } from './faults.js';
import { HELP, USAGE } from './help.js';
import { ProgressLine } from './progress.js';
import { Run } from './run.js';
import { untilStopped } from './signals.js';
import { print, STDERR, STDOUT } from './terminal.js';

// Those of `json.tool`, which exits with the number of EPIPE when its reader has gone.
const EXIT = { ok: 0, failure: 1, usage: 2, brokenPipe: 32 } as const;

async function work(command: Command, signal: AbortSignal): Promise<number> {
  const progress = new ProgressLine();
  let run: Run | undefined;
  try {
    run = new Run(command, signal, progress);
    await run.all().finally(() => progress.erase());
    return run.hasFaults ? EXIT.failure : EXIT.ok;
  } catch (error) {
    if (error instanceof UsageError) throw error;
    if (errorCode(error) === 'EPIPE') return EXIT.brokenPipe;
    if (!signal.aborted) print(STDERR, describeFault(error, command, run?.infile));
    return EXIT.failure;
  }
}

async function main(argv: readonly string[]): Promise<number> {
  try {
    const command = parseCommand(argv);
    if (command.action === 'help') print(STDOUT, HELP);
    else if (command.action === 'version') print(STDOUT, `${version}\n`);
    else return await untilStopped((signal) => work(command, signal));
    return EXIT.ok;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    print(STDERR, `${USAGE}ujson: error: ${error.message}\n`);
    return EXIT.usage;
  }
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
