// One output, walked and written a window at a time.
import type { EncodeFault } from '../errors.js';
import * as host from '../host/index.js';
import type { EncodeSettings } from '../options/encode.js';
import { WriteRequest } from '../tape.js';
import { Turns } from './direct/turns.js';
import type { OutputBytes } from './output-bytes.js';
import { Plans } from './plans.js';
import type { Destination } from './rules/forms.js';
import { writeDocument, writeLines } from './walk/roots.js';
import { words } from './walk/slots.js';
import { Walk } from './walk/walk.js';
import { type Writer, takeWriter, withPath } from './writer.js';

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

  constructor(
    private readonly settings: EncodeSettings,
    private readonly destination: Destination = STREAM,
  ) {
    this.writer = takeWriter(settings);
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

  /** A copy: Node would free memory that Rust handed over only once the event loop has turned. */
  takeBytes(): OutputBytes {
    const bytes = host.bytes.allocate(this.pendingBytes);
    this.drainInto(bytes);
    return bytes as OutputBytes;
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
    return (this.walk ?? this.newWalk()).error(fault);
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

  private newWalk(): Walk {
    const { settings } = this;
    return new Walk(settings, this.destination, plans.get(settings), spell);
  }

  private writeWindow(lastRequest: number): boolean {
    const { writer, value, firstIndex, settings } = this;
    if (writer === undefined) return false;
    writer.windowEnd = writer.pendingBytes + this.destination.windowBytes;
    if (firstIndex === undefined) {
      const { walk } = this;
      return walk !== undefined && !walk.isDone && this.fillWindow(walk, writer, lastRequest);
    }
    this.value = this.firstIndex = undefined;
    try {
      const isOffered = writer.isDirect && !settings.lines;
      if (isOffered && writer.offerDocument(value, settings, lastRequest)) return false;
    } catch (error) {
      throw withPath(error, this.newWalk());
    }
    return this.startWalk(writer, value, firstIndex, lastRequest);
  }

  private startWalk(writer: Writer, value: unknown, firstIndex: number, lastRequest: number) {
    const walk = (this.walk = this.newWalk());
    const turns = (walk.direct = writer.isDirect ? new Turns(walk, writer) : undefined);
    return this.fillWindow(walk, writer, lastRequest, () => {
      if (this.settings.lines) writeLines(walk, value, firstIndex);
      else if (!turns?.takeOver(value)) writeDocument(walk, value);
    });
  }

  private fillWindow(walk: Walk, writer: Writer, lastRequest: number, start?: () => void): boolean {
    const outerTape = isTapeInUse ? words.slice() : undefined;
    if (outerTape === undefined) plans.renewIfStale();
    isTapeInUse = true;
    try {
      walk.startWindow(plans.current(walk.plan, this.settings));
      start?.();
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
