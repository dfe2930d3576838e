// One output, walked and written a window at a time.
import type { EncodeFault } from '../errors.js';
import type { EncodeSettings } from '../options/encode.js';
import { WriteRequest } from '../tape.js';
import { direct } from './direct/choice.js';
import { Turns } from './direct/turns.js';
import type { OutputBytes } from './output-bytes.js';
import { Plans } from './plans.js';
import type { Destination } from './rules/forms.js';
import { writeDocument, writeLines } from './walk/roots.js';
import { words } from './walk/slots.js';
import { Walk, encodeError } from './walk/walk.js';
import { type Writer, takeWriter } from './writer.js';

const plans = new Plans();

/** Set while a walk is filling the tape. Its getters and hooks may start another. */
let isTapeInUse = false;

/** The direct writer's window where the output goes on its way in chunks. */
export const STREAM_WINDOW_BYTES = 1 << 16;
const STREAM: Destination = { canWait: false, windowBytes: STREAM_WINDOW_BYTES };

export class EncodeSession {
  private writer: Writer | undefined;
  /** A document that the direct writer finishes in one turn never has one. */
  private walk: Walk | undefined = undefined;
  /** What `begin` was given, until the first window takes it. */
  private value: unknown = undefined;
  private firstIndex: number | undefined = undefined;

  /** A `writer` that is given may have stopped in the document that `begin` is about to name. */
  constructor(
    private readonly settings: EncodeSettings,
    private readonly destination: Destination = STREAM,
    writer = takeWriter(settings),
  ) {
    this.writer = writer;
  }

  /** The size of the output that has not been taken. */
  get pendingBytes(): number {
    return this.writer?.pendingBytes ?? 0;
  }

  /** With `lines`, `value` is an iterable, and `firstIndex` numbers its items in errors. */
  begin(value: unknown, firstIndex = 0): void {
    this.walk = undefined;
    this.value = value;
    this.firstIndex = firstIndex;
  }

  /** Writes one window. Returns whether more of the value is left. */
  advance(): boolean {
    return this.writeWindow(0);
  }

  /** The same; but after the last window, `takeText` needs no further call into Rust. */
  advanceToText(): boolean {
    return this.writeWindow(WriteRequest.TakeText);
  }

  /** The async iterable that the walk has stopped at. It goes on once `supply` has been called. */
  get awaited(): object | undefined {
    return this.walk?.sources?.awaited;
  }

  /** Hands over the next step of the awaited iterable, which the caller opens and closes. */
  supply(step: IteratorResult<unknown>): void {
    this.walk?.sources?.supply(step);
  }

  takeBytes(): OutputBytes {
    return this.openWriter.takeBytes();
  }

  takeText(): string {
    return this.openWriter.takeText();
  }

  /** Moves as much as fits, and counts it. */
  drainInto(target: Uint8Array): number {
    return this.openWriter.drainInto(target);
  }

  /** An error about the place that the walk has reached. */
  error(fault: EncodeFault): Error {
    return this.walk?.error(fault) ?? encodeError(fault, '', this.settings.isDropIn);
  }

  /** Also closes the sync iterators that the walk is in. */
  close(): void {
    const { writer, walk } = this;
    this.writer = this.walk = this.value = undefined;
    writer?.release();
    walk?.sources?.close();
  }

  private get openWriter(): Writer {
    if (this.writer === undefined) throw new Error('The output has been closed');
    return this.writer;
  }

  private writeWindow(lastRequest: number): boolean {
    const { writer, value, firstIndex, settings, destination } = this;
    if (writer === undefined) return false;
    // A writer that has stopped is still in its first window.
    writer.windowEnd = (writer.hasStopped ? 0 : writer.pendingBytes) + destination.windowBytes;
    this.value = this.firstIndex = undefined;
    if (firstIndex === undefined) {
      if (this.walk === undefined || this.walk.isDone) return false;
    } else {
      if (!writer.hasStopped && this.isWrittenWhole(writer, value, lastRequest)) return false;
      this.walk = new Walk(settings, destination, plans.get(settings), spell);
    }
    return this.fillWindow(this.walk, writer, lastRequest, value, firstIndex);
  }

  private isWrittenWhole(writer: Writer, value: unknown, request: number): boolean {
    const result = writer.offerDocument(
      value,
      this.settings,
      this.destination.windowBytes,
      request,
    );
    if (typeof result === 'string') writer.finalText = result;
    return result !== undefined;
  }

  private startWalk(walk: Walk, writer: Writer, value: unknown, firstIndex: number): void {
    if (direct !== undefined && writer.isDirect) {
      const turns = (walk.direct = new Turns(walk, writer));
      if (writer.hasStopped && turns.takeOver(value)) return;
    }
    if (this.settings.lines) writeLines(walk, value, firstIndex);
    else writeDocument(walk, value);
  }

  /** With a `firstIndex`, this is the walk's first window. */
  private fillWindow(
    walk: Walk,
    writer: Writer,
    lastRequest: number,
    value: unknown,
    firstIndex: number | undefined,
  ): boolean {
    const outerTape = isTapeInUse ? words.slice() : undefined;
    if (outerTape === undefined) plans.renewIfStale();
    isTapeInUse = true;
    try {
      walk.startWindow(plans.current(walk.plan, this.settings));
      if (firstIndex !== undefined) this.startWalk(walk, writer, value, firstIndex);
      walk.fillWindow();
      writer.writeTape(walk, walk.isDone ? lastRequest : 0);
    } finally {
      if (outerTape === undefined) isTapeInUse = false;
      else words.set(outerTape);
    }
    return !walk.isDone;
  }
}

/** Only Rust knows how to spell a float, also where it is a Map's key. */
function spell(number: unknown, settings: EncodeSettings): string {
  const session = new EncodeSession({ ...settings, lines: false });
  try {
    session.begin(number);
    session.advanceToText();
    return session.takeText();
  } finally {
    session.close();
  }
}
