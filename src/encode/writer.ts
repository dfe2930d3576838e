// A writer on the Rust side, and the calls that make it write.
import { engine } from '../engine/index.js';
import { Pool } from '../engine/pool.js';
import { isNativeTooLarge } from '../errors.js';
import type { EncodeSettings } from '../options/encode.js';
import { StopField, WriteField, WriteLimit, WriteRequest } from '../tape.js';
import { direct } from './direct/choice.js';
import type { Keys } from './rules/forms.js';
import { NOTHING_IS_PLAIN, plainRulesOf } from './rules/plain.js';
import { doubles, tape } from './walk/slots.js';
import type { Walk } from './walk/walk.js';

/** Each offer makes Rust look through the open containers, so deeper ones are the walker's alone. */
export const DEEPEST_OFFER = 1024;

/** Where the direct writer has last stopped. It is read before any user code can write again. */
export const stopFields = new Float64Array(StopField.Way + WriteLimit.DirectLevels + 1);
const stop = stopFields.buffer;

const { write, drain } = engine;
const { write: writeDirect, known } = direct ?? ({} as NonNullable<typeof direct>);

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

export class Writer {
  /** The size of the output that has not been taken. */
  pendingBytes = 0;
  /** The direct writer stops once so many bytes are pending. */
  windowEnd = 0;
  /** Bits of `DirectRule`, unless the direct writer is of no use. */
  private rules = NOTHING_IS_PLAIN;
  private firstRequest = 0;
  /** Stays set if a call throws, which leaves the Rust side half way. */
  private isInCall = false;
  private finalText: string | undefined = undefined;
  private indent: string | undefined = undefined;
  private item = ',';
  private key = ':';

  constructor(readonly id: number) {}

  release(): void {
    idle.give(this, !this.isInCall && this.pendingBytes === 0 && this.finalText === undefined);
  }

  get isDirect(): boolean {
    return this.rules !== NOTHING_IS_PLAIN;
  }

  get isWindowFull(): boolean {
    return this.pendingBytes >= this.windowEnd;
  }

  start(settings: EncodeSettings): void {
    if (direct !== undefined) this.rules = plainRulesOf(settings);
    this.firstRequest = WriteRequest.First;
    const { indent, itemSeparator: item, keySeparator: key } = settings;
    if (indent === this.indent && item === this.item && key === this.key) return;
    engine.setLayout(this.id, indent, item, key);
    this.indent = indent;
    this.item = item;
    this.key = key;
  }

  /** Writes what the walker has put on the tape. */
  writeTape(walk: Walk, request: number): void {
    this.beginCall(walk.settings, request | textRequestOf(walk), walk.at >> 1);
    try {
      this.finalText = write(tape, walk.text);
    } catch (error) {
      throw withPath(error, walk);
    }
    this.endCall(this.finalText === undefined ? doubles[WriteField.Pending] : 0);
  }

  /** Returns whether the direct writer has written all of it. If not, `stopFields` say how much. */
  offerDocument(value: unknown, settings: EncodeSettings, request: number): boolean {
    this.beginOffer(settings, request, WriteLimit.FirstEntry);
    return this.endOffer(writeDirect(tape, '', stop, known, value, undefined, undefined));
  }

  /** The same for members of the innermost open container, after what is on the tape. */
  offerMembers(walk: Walk, of: object, keys: Keys | undefined, start: number, end: number) {
    this.beginOffer(walk.settings, WriteRequest.Members | textRequestOf(walk), walk.at >> 1);
    doubles[WriteField.FirstMember] = start;
    doubles[WriteField.MembersEnd] = end;
    let isDone: boolean;
    try {
      isDone = this.endOffer(writeDirect(tape, walk.text, stop, known, of, keys, walk.ancestors));
    } catch (error) {
      throw withPath(error, walk);
    }
    walk.reuseTape(this.isWindowFull);
    return isDone;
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

  private beginCall(settings: EncodeSettings, request: number, end: number): void {
    doubles[WriteField.Writer] = this.id;
    doubles[WriteField.Request] = this.firstRequest | request;
    doubles[WriteField.End] = end;
    doubles[WriteField.Options] = settings.options;
    doubles[WriteField.Precision] = settings.precision;
    this.isInCall = true;
  }

  private endCall(pendingBytes: number): void {
    this.isInCall = false;
    this.firstRequest = 0;
    this.pendingBytes = pendingBytes;
  }

  private beginOffer(settings: EncodeSettings, request: number, end: number): void {
    this.beginCall(settings, request, end);
    doubles[WriteField.Rules] = this.rules;
    doubles[WriteField.WindowEnd] = this.windowEnd;
    doubles[WriteField.Deepest] = Math.min(settings.maxDepth, DEEPEST_OFFER);
  }

  private endOffer(result: string | number | undefined): boolean {
    if (typeof result === 'string') this.finalText = result;
    this.endCall(typeof result === 'string' ? 0 : (result ?? stopFields[StopField.Pending]));
    return result !== undefined;
  }
}

const idle = new Pool((id) => new Writer(id), engine.dropWriter, engine.restWriter);

export function takeWriter(settings: EncodeSettings): Writer {
  const writer = idle.take();
  writer.start(settings);
  return writer;
}

/** Tells Rust how long the walk's text is, and returns the request's bit for its width. */
function textRequestOf({ text }: Walk): number {
  doubles[WriteField.TextLength] = text.length;
  return text.length >= WORTH_A_TEST && isLatin1(text) ? WriteRequest.Latin1 : 0;
}

/** Rust has no memory left, which is the user's error to catch like any other. */
export function withPath(error: unknown, walk: Walk): unknown {
  if (!isNativeTooLarge(error)) return error;
  return walk.error({ code: 'ERR_UJSON_TOO_LARGE', msg: error.message });
}
