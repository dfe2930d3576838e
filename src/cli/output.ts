// Writes documents, each with its newline, to where the command line says.
import { statSync } from 'node:fs';
import { JSONEncodeError } from '../errors.js';
import { ignore, type Job } from '../io/base/job.js';
import { STREAM_CHUNK_BYTES, takeChunk, type Sink } from '../io/base/sink.js';
import { FileSink } from '../io/files/file-sink.js';
import { encodeInChunks } from '../io/iterencode.js';
import { NodeStreamSink } from '../io/streams/node-sink.js';
import type { EncodeSettings } from '../options/encode.js';
import { isWellFormed } from '../well-formed.js';
import { Painter } from './colour.js';
import type { Command } from './command.js';
import { mayRefuseValues } from './settings.js';
import { isTerminal, STDOUT, wantsColour } from './terminal.js';

async function nothing(): Promise<void> {}

const NOWHERE: Sink = {
  chunkBytes: STREAM_CHUNK_BYTES,
  open: nothing,
  write: nothing,
  finish: nothing,
  abandon: nothing,
};

function sinkOf({ action, outfile }: Command, job: Job): Sink {
  if (action === 'check') return NOWHERE;
  if (outfile !== undefined) return new FileSink(outfile, job);
  // A Windows console shows UTF-8 and colours only through Node's stream.
  const isConsole = process.platform === 'win32' && isTerminal(STDOUT);
  return isConsole ? new NodeStreamSink(process.stdout, false, job) : new FileSink(STDOUT, job);
}

function mayBeTerminal(outfile: string | undefined): boolean {
  if (outfile === undefined) return isTerminal(STDOUT);
  return statSync(outfile, { throwIfNoEntry: false })?.isCharacterDevice() ?? false;
}

// UTF-8 cannot hold a lone surrogate, and a terminal would obey a control character.
const UNWRITABLE = /[\ud800-\udfff]/gu;
const UNSHOWABLE = /[\ud800-\udfff\p{Cc}]/gu;

function escaped(character: string): string {
  const spelled = JSON.stringify(character).slice(1, -1);
  return spelled === character ? `\\u00${character.charCodeAt(0).toString(16)}` : spelled;
}

export class Output {
  /** How many documents have been given to it. */
  count = 0;
  private readonly sink: Sink;
  private readonly painter: Painter | undefined;
  private readonly keptEscaped: RegExp;
  private pending: Uint8Array[] = [];
  private pendingBytes = 0;
  private bytesDone = 0;

  constructor(
    private readonly command: Command,
    private readonly settings: EncodeSettings,
    private readonly job: Job,
  ) {
    const { action, outfile, rawOutput } = command;
    this.sink = sinkOf(command, job);
    const isColoured = action === 'format' && outfile === undefined && wantsColour(STDOUT);
    this.painter = isColoured ? new Painter() : undefined;
    this.keptEscaped = rawOutput && mayBeTerminal(outfile) ? UNSHOWABLE : UNWRITABLE;
  }

  /** Lets `produce` write. If it throws, a file that was to be replaced stays as it was. */
  async fill(produce: () => Promise<void>): Promise<void> {
    try {
      this.job.throwIfFailed();
      await this.sink.open();
      await produce();
      await this.sink.finish();
    } catch (error) {
      await this.sink.abandon(error).catch(ignore);
      throw error;
    }
  }

  /**
   * Writes `documents`, whose numbers start at `firstIndex`. At one that cannot be written, it writes
   * those before it and calls `onRefusal`, which may throw.
   */
  async write(
    documents: unknown[],
    firstIndex: number,
    onRefusal: (error: JSONEncodeError) => void,
  ): Promise<void> {
    let chunks: Iterable<Uint8Array> = this.encode(documents, firstIndex);
    try {
      // No part of a refused document may be written, so the text waits until all of it is known.
      if (this.settings.lines && mayRefuseValues(this.command)) chunks = await this.gather(chunks);
    } catch (error) {
      if (!(error instanceof JSONEncodeError)) throw error;
      if (documents.length === 1) return onRefusal(error);
      const half = documents.length >> 1;
      await this.write(documents.slice(0, half), firstIndex, onRefusal);
      return this.write(documents.slice(half), firstIndex + half, onRefusal);
    }
    for (const chunk of chunks) {
      this.pending.push(chunk);
      this.pendingBytes += chunk.length;
      if (this.pendingBytes >= this.sink.chunkBytes) await this.flush();
    }
    this.count += documents.length;
    // The next document may be long in coming, or bad. These are shown either way.
    await this.flush();
  }

  private async gather(chunks: Iterable<Uint8Array>): Promise<Uint8Array[]> {
    const gathered = [];
    for (const chunk of chunks) {
      gathered.push(chunk);
      await this.giveWay();
    }
    return gathered;
  }

  private *encode(documents: unknown[], firstIndex: number): Generator<Uint8Array> {
    for (let start = 0, end = 0; start < documents.length; start = end) {
      const isRaw = this.isRaw(documents[start]);
      while (end < documents.length && this.isRaw(documents[end]) === isRaw) end++;
      const alike = documents.slice(start, end);
      if (isRaw) yield this.encodeRaw(alike as string[]);
      else yield* this.encodeAsJson(alike, firstIndex + start);
    }
  }

  private isRaw(document: unknown): boolean {
    const { rawOutput, dialect } = this.command;
    if (!rawOutput || typeof document !== 'string') return false;
    // The canonical dialect refuses a lone surrogate, and that is the encoder's to say.
    return dialect !== 'canonical' || isWellFormed(document);
  }

  private encodeRaw(texts: string[]): Uint8Array {
    return Buffer.from(
      texts.map((text) => `${text.replace(this.keptEscaped, escaped)}\n`).join(''),
    );
  }

  private *encodeAsJson(documents: unknown[], firstIndex: number): Generator<Uint8Array> {
    const { painter, settings, sink } = this;
    const value = settings.lines ? documents : documents[0];
    for (const chunk of encodeInChunks(value, settings, sink.chunkBytes, takeChunk, firstIndex)) {
      yield painter ? painter.paintChunk(chunk) : chunk;
    }
    if (!settings.lines) yield Buffer.from('\n');
  }

  private async flush(): Promise<void> {
    const { job, pending, pendingBytes } = this;
    if (pendingBytes === 0) return;
    this.pending = [];
    this.pendingBytes = 0;
    await this.sink.write(pending.length === 1 ? pending[0] : Buffer.concat(pending));
    job.onProgress?.((this.bytesDone += pendingBytes));
    await this.giveWay();
  }

  /** A signal is noticed only when the event loop has a turn. */
  private async giveWay(): Promise<void> {
    if (this.job.isSliceOver) await this.job.giveWay();
    this.job.throwIfFailed();
  }
}
