// One output, walked and written a window at a time.
import { engine } from '../engine/index.js';
import { Pool } from '../engine/pool.js';
import { type EncodeFault, isNativeTooLarge } from '../errors.js';
import * as host from '../host/index.js';
import type { EncodeSettings } from '../options/encode.js';
import { WriteField, WriteRequest } from '../tape.js';
import type { OutputBytes } from './output-bytes.js';
import { Plans } from './plans.js';
import type { Destination } from './rules/forms.js';
import { writeDocument, writeLines } from './walk/roots.js';
import { doubles, tape, words } from './walk/slots.js';
import { Walk } from './walk/walk.js';

/** A writer on the Rust side, and the layout that it has. */
class Writer {
  private indent: string | undefined;
  private item = ',';
  private key = ':';

  constructor(readonly id: number) {}

  adopt({ indent, itemSeparator: item, keySeparator: key }: EncodeSettings): void {
    if (indent === this.indent && item === this.item && key === this.key) return;
    engine.setLayout(this.id, indent, item, key);
    this.indent = indent;
    this.item = item;
    this.key = key;
  }
}

const { write, drain } = engine;
const writers = new Pool((id) => new Writer(id), engine.dropWriter, engine.restWriter);
const plans = new Plans();

/** Set while a walk is filling the tape. Its getters and hooks may start another. */
let isTapeInUse = false;

const BEYOND_LATIN1 = /[\u0100-\uffff]/;

/**
 * Latin-1 crosses to Rust without being widened and narrowed again. Node-API cannot say whether a
 * string is that, but V8 answers the test at once for one that it stores in bytes.
 */
function isLatin1(text: string): boolean {
  // The second match is so that `RegExp.input` does not keep the text alive.
  return !(BEYOND_LATIN1.test(text) && BEYOND_LATIN1.test('\u0100'));
}

/** A shorter text is widened in less time than the test takes. */
const WORTH_A_TEST = 128;

const STREAM: Destination = { canWait: false };

export class EncodeSession {
  /** The size of the output that has not been taken. */
  pendingBytes = 0;
  private writer: Writer | undefined = writers.take();
  private walk: Walk | undefined;
  /** What `begin` was given, until the first window takes it. */
  private value: unknown;
  private firstIndex: number | undefined;
  private request: number = WriteRequest.First;
  private isBetweenWindows = true;
  private finalText: string | undefined;

  constructor(
    private readonly settings: EncodeSettings,
    private readonly destination: Destination = STREAM,
  ) {
    this.writer?.adopt(settings);
  }

  /** With `lines`, `value` is an iterable, and `firstIndex` numbers its items in errors. */
  begin(value: unknown, firstIndex = 0): void {
    const { settings } = this;
    this.walk = new Walk(settings, this.destination, plans.get(settings), spell);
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
    const text = this.finalText ?? engine.takeText(this.id);
    this.finalText = undefined;
    this.pendingBytes = 0;
    return text;
  }

  /** Moves as much as fits, and counts it. */
  drainInto(target: Uint8Array): number {
    const count = Math.min(target.length, this.pendingBytes);
    drain(this.id, target);
    this.pendingBytes -= count;
    return count;
  }

  /** An error about the place that the walk has reached. */
  error(fault: EncodeFault): Error {
    return (this.walk as Walk).error(fault);
  }

  /** Also closes the sync iterators that the walk is in. */
  close(): void {
    const { writer, walk } = this;
    this.writer = this.walk = this.value = undefined;
    if (writer) writers.give(writer, this.isBetweenWindows && this.pendingBytes === 0);
    walk?.sources?.close();
  }

  private get id(): number {
    if (this.writer === undefined) throw new Error('The output has been closed');
    return this.writer.id;
  }

  private writeWindow(lastRequest: number): boolean {
    const { walk, value, firstIndex, settings } = this;
    if (walk === undefined || (walk.isDone && firstIndex === undefined)) return false;
    this.value = this.firstIndex = undefined;
    const outerTape = isTapeInUse ? words.slice() : undefined;
    if (outerTape === undefined) plans.renewIfStale();
    isTapeInUse = true;
    try {
      walk.startWindow(plans.current(walk.plan, settings));
      if (firstIndex !== undefined) {
        if (settings.lines) writeLines(walk, value, firstIndex);
        else writeDocument(walk, value);
      }
      walk.fillWindow();
      this.flush(walk, lastRequest);
    } finally {
      if (outerTape === undefined) isTapeInUse = false;
      else words.set(outerTape);
    }
    return !walk.isDone;
  }

  private flush(walk: Walk, lastRequest: number): void {
    const { text } = walk;
    const width = text.length >= WORTH_A_TEST && isLatin1(text) ? WriteRequest.Latin1 : 0;
    doubles[WriteField.Writer] = this.id;
    doubles[WriteField.Request] = this.request | (walk.isDone ? lastRequest : 0) | width;
    doubles[WriteField.End] = walk.at >> 1;
    doubles[WriteField.TextLength] = text.length;
    doubles[WriteField.Options] = this.settings.options;
    doubles[WriteField.Precision] = this.settings.precision;
    this.isBetweenWindows = false;
    try {
      this.finalText = write(tape, text);
    } catch (error) {
      throw isNativeTooLarge(error)
        ? walk.error({ code: 'ERR_UJSON_TOO_LARGE', msg: error.message })
        : error;
    }
    this.isBetweenWindows = true;
    this.request = 0;
    this.pendingBytes = this.finalText === undefined ? doubles[WriteField.Pending] : 0;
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
