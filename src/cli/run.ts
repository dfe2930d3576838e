import { accessSync, constants, statSync } from 'node:fs';
import { CHECK, type Selection, WHOLE, selectItems } from '../decode/selection.js';
import { AsyncDecoder } from '../io/async-decoder.js';
import { AsyncEncoder } from '../io/async-encoder.js';
import { FileSink } from '../io/files/file-sink.js';
import { FileSource } from '../io/files/file-source.js';
import { Job } from '../io/job.js';
import { NodeStreamSink } from '../io/streams/node-sink.js';
import type { Sink } from '../io/sink.js';
import { UsageError, type Command } from './arguments.js';
import type { ProgressLine } from './progress.js';
import { decodeSettings, encodeSettings } from './settings.js';

const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

function checkReadable(path: string): void {
  try {
    accessSync(path, constants.R_OK);
    if (statSync(path).isDirectory()) throw new Error('it is a directory');
  } catch (error) {
    throw new UsageError(`can't open '${path}': ${(error as Error).message}`);
  }
}

function selectionOf(command: Command): Selection {
  if (command.jsonLines) return selectItems(decodeSettings(command), undefined);
  return command.action === 'check' ? CHECK : WHOLE;
}

function sinkOf({ outfile }: Command, job: Job): Sink {
  // A Windows console shows UTF-8 only through Node's stream. Elsewhere the descriptor is better:
  // the stream overlooks a short write to a file, as on a full disk.
  if (outfile === undefined && process.platform === 'win32' && process.stdout.isTTY) {
    return new NodeStreamSink(process.stdout, false, job);
  }
  return new FileSink(outfile ?? STDOUT, job);
}

async function check(command: Command, decoder: AsyncDecoder): Promise<void> {
  if (command.jsonLines) while (await decoder.readItems());
  else await decoder.readDocument();
}

async function formatDocument(document: unknown, encoder: AsyncEncoder): Promise<void> {
  await encoder.write(document);
  await encoder.flush('\n');
}

async function formatLines(decoder: AsyncDecoder, encoder: AsyncEncoder): Promise<void> {
  let count = 0;
  for (let items; (items = await decoder.readItems()); count += items.length) {
    await encoder.write(items, count);
    // The next line may be long in coming, or bad; these are shown either way.
    await encoder.flush();
  }
}

/** Reads the input and, unless it is only to be checked, writes it out again. */
export async function run(command: Command, signal: AbortSignal, progress: ProgressLine) {
  const settings = encodeSettings(command);
  if (command.infile !== undefined) checkReadable(command.infile);
  const reading = new Job({
    signal,
    on_progress: (done, total) => progress.show('reading', done, total),
  });
  const writing = new Job({
    signal,
    on_progress: command.jsonLines ? undefined : (done) => progress.show('writing', done),
  });
  reading.start();
  writing.start();

  const source = new FileSource(command.infile ?? STDIN);
  const decoder = new AsyncDecoder(source, decodeSettings(command), selectionOf(command), reading);
  if (command.action === 'check') return check(command, decoder);
  const encoder = new AsyncEncoder(sinkOf(command, writing), settings, writing);
  const document = command.jsonLines ? undefined : await decoder.readDocument();
  if (command.outfile === undefined) progress.yieldTo(STDOUT);
  return encoder.run(() =>
    command.jsonLines ? formatLines(decoder, encoder) : formatDocument(document, encoder),
  );
}
