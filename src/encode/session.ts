// One output, walked and written a window at a time.
import { Buffer } from 'node:buffer';
import { type EncodeFault, isNativeTooLarge } from '../errors.js';
import { engine } from '../engine/index.js';
import { Pool } from '../engine/pool.js';
import type { EncodeSettings } from '../options/encode.js';
import { WriteField, WriteRequest } from '../tape.js';
import { walkOrdinary } from './ordinary.js';
import { type Plan, hasReplacer, planFor, renewPlansIfStale } from './plan.js';
import { DocumentFrame, LinesFrame } from './roots.js';
import { writeObject } from './rules.js';
import { doubles, tape, words } from './tape.js';
import { Walk } from './walk.js';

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
const writers = new Pool((id) => new Writer(id), engine.dropWriter);

/** Set while a walk is filling the tape. Its getters and hooks may start another. */
let isTapeInUse = false;

function planOf(settings: EncodeSettings): Plan {
  return planFor(
    settings,
    settings.isCanonical || hasReplacer(settings) ? writeObject : walkOrdinary,
  );
}

export class EncodeSession {
  /** The size of the output that has not been taken. */
  pendingBytes = 0;
  private writer: Writer | undefined = writers.take();
  private walk: Walk | undefined;
  private lines: LinesFrame | undefined;
  private request: number = WriteRequest.First;
  private isBetweenWindows = true;
  private finalText: string | undefined;

  constructor(private readonly settings: EncodeSettings) {
    this.writer?.adopt(settings);
  }

  /** With `lines`, `value` is an iterable, and `firstIndex` numbers its items in errors. */
  begin(value: unknown, firstIndex = 0): void {
    const { settings } = this;
    this.lines = settings.lines ? new LinesFrame(value, firstIndex) : undefined;
    this.walk = new Walk(settings, planOf(settings), this.lines ?? new DocumentFrame(value));
  }

  /** Writes one window. Returns whether more of the value is left. */
  advance(): boolean {
    return this.writeWindow(0);
  }

  /** The same; but after the last window, `takeText` needs no further call into Rust. */
  advanceToText(): boolean {
    return this.writeWindow(WriteRequest.TakeText);
  }

  /** A copy: Node would free memory that Rust handed over only once the event loop has turned. */
  takeBytes(): Buffer {
    const bytes = Buffer.allocUnsafe(this.pendingBytes);
    this.drainInto(bytes);
    return bytes;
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

  close(): void {
    const { writer } = this;
    this.writer = this.walk = undefined;
    if (writer) writers.give(writer, this.isBetweenWindows && this.pendingBytes === 0);
    this.lines?.close();
  }

  private get id(): number {
    if (this.writer === undefined) throw new Error('The output has been closed');
    return this.writer.id;
  }

  private writeWindow(lastRequest: number): boolean {
    const { walk } = this;
    if (walk === undefined || walk.isDone) return false;
    const outerTape = isTapeInUse ? words.slice() : undefined;
    if (outerTape === undefined) renewPlansIfStale();
    if (walk.plan.generation.isOver) walk.plan = planOf(this.settings);
    isTapeInUse = true;
    try {
      this.flush(walk, walk.fillWindow(), lastRequest);
    } finally {
      if (outerTape === undefined) isTapeInUse = false;
      else words.set(outerTape);
    }
    return !walk.isDone;
  }

  private flush(walk: Walk, end: number, lastRequest: number): void {
    doubles[WriteField.Writer] = this.id;
    doubles[WriteField.Request] = this.request | (walk.isDone ? lastRequest : 0);
    doubles[WriteField.End] = end >> 1;
    doubles[WriteField.TextLength] = walk.text.length;
    doubles[WriteField.Options] = this.settings.options;
    doubles[WriteField.Precision] = this.settings.precision;
    this.isBetweenWindows = false;
    try {
      this.finalText = write(tape, walk.text);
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
