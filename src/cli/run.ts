// Reads each input and, unless it is only to be checked, writes it out again.
import type { Match } from '../decode/selection.js';
import { JSONEncodeError } from '../errors.js';
import { AsyncDecoder } from '../io/async-decoder.js';
import { AsyncEncoder } from '../io/async-encoder.js';
import { FileSource } from '../io/files/file-source.js';
import { encodeInChunks } from '../io/iterencode.js';
import { ignore, Job } from '../io/base/job.js';
import { STREAM_CHUNK_BYTES, takeChunk } from '../io/base/sink.js';
import type { EncodeSettings } from '../options/encode.js';
import { UsageError, type Command } from './command.js';
import { describeFault } from './faults.js';
import { checkFiles, sinkOf } from './files.js';
import type { ProgressLine } from './progress.js';
import {
  buildsNothing,
  decodeSettings,
  encodeSettings,
  selectionOf,
  writesMany,
} from './settings.js';
import { print, STDERR, STDIN, STDOUT } from './terminal.js';

export class Run {
  /** Whether a fault has been reported, after which the work went on. */
  hasFaults = false;
  private readonly settings: EncodeSettings;
  private infile: string | undefined;

  /** @throws {UsageError} */
  constructor(
    private readonly command: Command,
    private readonly signal: AbortSignal,
    private readonly progress: ProgressLine,
  ) {
    this.settings = encodeSettings(command);
    checkFiles(command);
  }

  async all(): Promise<void> {
    for (this.infile of this.command.infiles) {
      try {
        await this.readOne();
      } catch (error) {
        const goesOn = this.command.action === 'check' && !this.signal.aborted;
        if (!goesOn || error instanceof UsageError) throw error;
        this.report(error);
      }
    }
  }

  private readonly report = (error: unknown): void => {
    this.hasFaults = true;
    this.progress.erase();
    print(STDERR, describeFault(error, this.command, this.infile));
  };

  private async readOne(): Promise<void> {
    const { command, progress, signal } = this;
    const settings = decodeSettings(command, this.report);
    const selection = selectionOf(command, settings);
    const job = new Job({
      signal,
      on_progress: (done, total) => progress.show('reading', done, total),
    });
    const source = new FileSource(this.infile ?? STDIN);
    const decoder = new AsyncDecoder(source, settings, selection, job);
    job.start();
    try {
      await (buildsNothing(command) ? decoder.readDocument() : this.format(decoder));
    } finally {
      job.stop();
      await decoder.close().catch(ignore);
    }
  }

  private async format(decoder: AsyncDecoder): Promise<void> {
    const { command, progress, signal } = this;
    const isMany = writesMany(command);
    const document = isMany ? undefined : await decoder.readDocument();
    const job = new Job({
      signal,
      on_progress: isMany ? undefined : (done) => progress.show('writing', done),
    });
    const encoder = new AsyncEncoder(sinkOf(command, job), this.settings, job);
    if (command.action === 'format' && command.outfile === undefined) progress.yieldTo(STDOUT);
    job.start();
    try {
      await encoder.run(async () => {
        if (isMany) return this.formatEach(decoder, encoder);
        await encoder.write(document);
        await encoder.flush('\n');
      });
    } finally {
      job.stop();
    }
  }

  private async formatEach(decoder: AsyncDecoder, encoder: AsyncEncoder): Promise<void> {
    const { paths, skipBadLines, dialect, allowNan } = this.command;
    const skipsUnwritable = skipBadLines && (dialect === 'canonical' || !allowNan);
    let count = 0;
    for (let items; (items = await decoder.readItems()); count += items.length) {
      let documents = paths.length > 0 ? items.map((match) => (match as Match).value) : items;
      if (skipsUnwritable) documents = documents.filter((item, i) => this.tryOut(item, count + i));
      await encoder.write(documents, count);
      // The next document may be long in coming, or bad; these are shown either way.
      await encoder.flush();
    }
  }

  /** Says whether `document` can be written, and reports it if not. */
  private tryOut(document: unknown, index: number): boolean {
    try {
      const chunks = encodeInChunks(
        [document],
        this.settings,
        STREAM_CHUNK_BYTES,
        takeChunk,
        index,
      );
      while (!chunks.next().done);
      return true;
    } catch (error) {
      if (!(error instanceof JSONEncodeError)) throw error;
      this.report(error);
      return false;
    }
  }
}
