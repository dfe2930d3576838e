// Reads each input and, unless it is only to be checked, writes it out again.
import type { Match } from '../decode/selection.js';
import { AsyncDecoder } from '../io/async-decoder.js';
import { ignore, Job } from '../io/base/job.js';
import type { EncodeSettings } from '../options/encode.js';
import { UsageError, type Command } from './command.js';
import { describeFault, vocabularyOf } from './faults.js';
import { checkFiles, keptAsItWas, replacesContents, replacesInput } from './files.js';
import { Input } from './input.js';
import { Output } from './output.js';
import type { ProgressLine } from './progress.js';
import {
  buildsNothing,
  decodeSettings,
  encodeSettings,
  selectionOf,
  writesMany,
} from './settings.js';
import { print, STDERR, STDOUT } from './terminal.js';

/** Documents that were read together, and the number of the first in its file. */
interface Batch {
  documents: unknown[];
  firstIndex: number;
}

export class Run {
  /** Whether a fault has been reported, after which the work went on. */
  hasFaults = false;
  /** The file that is being read, or was when the work failed. */
  infile: string | undefined;
  private readonly settings: EncodeSettings;
  private readonly isInPlace: boolean;

  /** @throws {UsageError} */
  constructor(
    private readonly command: Command,
    private readonly signal: AbortSignal,
    private readonly progress: ProgressLine,
  ) {
    this.settings = encodeSettings(command);
    checkFiles(command);
    this.isInPlace = replacesInput(command);
  }

  async all(): Promise<void> {
    const { action, infiles } = this.command;
    if (action === 'format') return this.format(infiles);
    for (const infile of infiles) {
      try {
        await this.format([infile]);
      } catch (error) {
        if (this.signal.aborted || error instanceof UsageError) throw error;
        this.report(error);
      }
    }
  }

  private readonly report = (error: unknown): void => {
    this.hasFaults = true;
    this.progress.erase();
    print(STDERR, describeFault(error, this.command, this.infile));
  };

  private readonly onRefusal = (error: unknown): void => {
    if (!this.command.skipBadLines) throw error;
    this.report(error);
  };

  private async format(infiles: Command['infiles']): Promise<void> {
    const { command, progress, signal } = this;
    const isMany = writesMany(command);
    const job = new Job({
      signal,
      on_progress: isMany ? undefined : (done) => progress.show('writing', done),
    });
    const output = new Output(command, this.settings, job);
    const batches = this.readAll(infiles);
    job.start();
    try {
      // A whole document is read before the output is opened, which blocks if that is a named pipe.
      let step = isMany ? undefined : await batches.next();
      if (command.action === 'format' && command.outfile === undefined) progress.yieldTo(STDOUT);
      await output.fill(async () => {
        for (step ??= await batches.next(); !step.done; step = await batches.next()) {
          await output.write(step.value.documents, step.value.firstIndex, this.onRefusal);
        }
        this.checkNothingIsLost(output);
      });
    } finally {
      job.stop();
      await batches.return();
    }
  }

  private checkNothingIsLost(output: Output): void {
    const { command, hasFaults, isInPlace } = this;
    const { hasOutputFlag, outfile, paths } = command;
    if (isInPlace && hasFaults) {
      throw keptAsItWas(outfile, 'it would lose its bad lines: write to another file');
    }
    if (output.count > 0) return;
    // Any file may be the input, through a pipe. But scripts rely on a run without faults emptying
    // the file that its second name gives, as `json.tool` does.
    const mayEmpty = !isInPlace && !hasFaults && !hasOutputFlag;
    if (mayEmpty || !replacesContents(command)) return;
    if (hasFaults) throw keptAsItWas(outfile, 'nothing was left to write');
    throw keptAsItWas(outfile, paths.length > 0 ? 'nothing was found' : 'no document was read');
  }

  private async *readAll(infiles: Command['infiles']): AsyncGenerator<Batch, void> {
    for (this.infile of infiles) yield* this.read();
    this.infile = undefined;
  }

  private async *read(): AsyncGenerator<Batch, void> {
    const { command, progress, signal } = this;
    const settings = decodeSettings(command, vocabularyOf(command, this.isInPlace), this.report);
    const selection = selectionOf(command, settings);
    const job = new Job({
      signal,
      on_progress: (done, total) => progress.show('reading', done, total),
    });
    const decoder = new AsyncDecoder(new Input(this.infile, command), settings, selection, job);
    job.start();
    try {
      if (buildsNothing(command)) await decoder.readDocument();
      else if (writesMany(command)) yield* this.readBatches(decoder);
      else yield { documents: [await decoder.readDocument()], firstIndex: 0 };
    } finally {
      job.stop();
      await decoder.close().catch(ignore);
    }
  }

  private async *readBatches(decoder: AsyncDecoder): AsyncGenerator<Batch, void> {
    const isFinding = this.command.paths.length > 0;
    for (
      let firstIndex = 0, items;
      (items = await decoder.readItems());
      firstIndex += items.length
    ) {
      const documents = isFinding ? items.map((match) => (match as Match).value) : items;
      yield { documents, firstIndex };
    }
  }
}
