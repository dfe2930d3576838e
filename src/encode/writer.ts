// A writer on the Rust side, and the calls that make it write.
import { engine } from '../engine/index.js';
import { Pool } from '../engine/pool.js';
import { type EncodeFault, isNativeTooLarge } from '../errors.js';
import * as host from '../host/index.js';
import type { EncodeSettings } from '../options/encode.js';
import { StopField, WriteField, WriteLimit, WriteRequest } from '../tape.js';
import { direct } from './direct/choice.js';
import type { OutputBytes } from './output-bytes.js';
import type { Keys } from './rules/forms.js';
import { NOTHING_IS_PLAIN, plainRulesOf } from './rules/plain.js';
import { doubles, tape } from './walk/slots.js';
import { type Walk, encodeError } from './walk/walk.js';

/** Where the direct writer has last stopped. It is read before any user code can write again. */
export const stopFields = new Float64Array(StopField.Way + WriteLimit.DirectLevels);
const stop = stopFields.buffer;

const { write, drain } = engine;
const { writeDocument, writeMembers, known } = direct ?? ({} as NonNullable<typeof direct>);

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

/** The members of an open container that are still to be written. An array has no keys. */
export interface Rest {
  readonly container: object;
  readonly keys: Keys | undefined;
  readonly next: number;
  readonly end: number;
}

export class Writer {
  /** The size of the output that has not been taken. */
  pendingBytes = 0;
  /** The direct writer stops once so many bytes are pending. */
  windowEnd = 0;
  /** Whether it has had to in its last turn. */
  isWindowFull = false;
  /** Whether the direct writer has stopped in a document that no walker has taken over yet. */
  hasStopped = false;
  /** The last settings, unless they hold the user's functions, which must not be kept alive. */
  private settings: EncodeSettings | undefined = undefined;
  /** Bits of `DirectRule`, unless the direct writer is of no use. */
  private rules = NOTHING_IS_PLAIN;
  private deepest = 0;
  private firstRequest = 0;
  /** Stays set if a call throws, which leaves the Rust side half way. */
  private isInCall = false;
  /** The output, if the call that finished it has returned it. */
  finalText: string | undefined = undefined;
  private indent: string | undefined = undefined;
  private item = ',';
  private key = ':';

  constructor(readonly id: number) {}

  release(): void {
    const isTaken = this.pendingBytes === 0 && this.finalText === undefined;
    idle.give(this, isTaken && !this.isInCall && !this.hasStopped);
  }

  get isDirect(): boolean {
    return this.rules !== NOTHING_IS_PLAIN;
  }

  start(settings: EncodeSettings): void {
    this.firstRequest = WriteRequest.First;
    if (settings !== this.settings) this.adopt(settings);
  }

  private adopt(settings: EncodeSettings): void {
    this.settings = undefined;
    if (direct !== undefined) this.rules = plainRulesOf(settings);
    this.deepest = Math.min(settings.maxDepth, WriteLimit.DirectLevels);
    const { indent, itemSeparator: item, keySeparator: key } = settings;
    if (indent !== this.indent || item !== this.item || key !== this.key) {
      engine.setLayout(this.id, indent, item, key);
      this.indent = indent;
      this.item = item;
      this.key = key;
    }
    const { fallback, passthrough, replacer, propertyList } = settings;
    if ((fallback ?? passthrough ?? replacer ?? propertyList) === undefined)
      this.settings = settings;
  }

  /** Writes what the walker has put on the tape. */
  writeTape(walk: Walk, request: number): void {
    this.describeTape(walk, request);
    try {
      this.finalText = write(tape, walk.text);
    } catch (error) {
      throw withPath(error, walk);
    }
    this.endCall(this.finalText === undefined ? doubles[WriteField.Pending] : 0);
  }

  /**
   * Gives the output if the request is for that, and otherwise its size. Nothing means that the walker is
   * needed: from the start, or if the writer `hasStopped`, from where `stopFields` say.
   */
  offerDocument(value: unknown, settings: EncodeSettings, window: number, request: number) {
    const { id, rules, deepest } = this;
    if (direct === undefined || rules === NOTHING_IS_PLAIN || settings.lines) return undefined;
    const { options, precision } = settings;
    request |= this.firstRequest;
    this.isInCall = true;
    let result;
    try {
      result = writeDocument(
        stop,
        known,
        value,
        id,
        rules,
        deepest,
        window,
        request,
        options,
        precision,
      );
    } catch (error) {
      throw isNativeTooLarge(error) ? encodeError(tooLarge(error), '', settings.isDropIn) : error;
    }
    this.endCall(typeof result === 'string' ? 0 : (result ?? stopFields[StopField.Pending]));
    this.hasStopped = result === undefined;
    this.isWindowFull = this.hasStopped && stopFields[StopField.IsWindowFull] === 1;
    return result;
  }

  /** Returns whether the direct writer has written all that is left of the innermost open containers. */
  offerMembers(walk: Walk, inner: Rest, outer: Rest): boolean {
    const window = Math.max(this.windowEnd - this.pendingBytes, 0);
    this.describeTape(walk, 0);
    let size;
    try {
      size = writeMembers(
        tape,
        walk.text,
        stop,
        known,
        walk.ancestors,
        inner.container,
        inner.keys,
        outer.container,
        outer.keys,
        this.id,
        this.rules,
        this.deepest,
        window,
        inner.next,
        inner.end,
        outer.next,
        outer.end,
      );
    } catch (error) {
      throw withPath(error, walk);
    }
    this.endCall(size ?? stopFields[StopField.Pending]);
    const isCutShort = size === undefined && stopFields[StopField.IsWindowFull] === 1;
    this.isWindowFull = isCutShort || this.pendingBytes >= this.windowEnd;
    walk.reuseTape(this.isWindowFull);
    return size !== undefined;
  }

  takeText(): string {
    const text = this.finalText ?? engine.takeText(this.id);
    this.finalText = undefined;
    this.pendingBytes = 0;
    return text;
  }

  /** A copy: Node would free memory that Rust handed over only once the event loop has turned. */
  takeBytes(): OutputBytes {
    const bytes = host.bytes.allocate(this.pendingBytes);
    drain(this.id, bytes);
    this.pendingBytes = 0;
    return bytes as OutputBytes;
  }

  /** Moves as much as fits, and counts it. */
  drainInto(target: Uint8Array): number {
    const count = Math.min(target.length, this.pendingBytes);
    drain(this.id, target);
    this.pendingBytes -= count;
    return count;
  }

  private describeTape({ settings, text, at }: Walk, request: number): void {
    const width = text.length >= WORTH_A_TEST && isLatin1(text) ? WriteRequest.Latin1 : 0;
    doubles[WriteField.Writer] = this.id;
    doubles[WriteField.Request] = this.firstRequest | request | width;
    doubles[WriteField.End] = at >> 1;
    doubles[WriteField.TextLength] = text.length;
    doubles[WriteField.Options] = settings.options;
    doubles[WriteField.Precision] = settings.precision;
    this.isInCall = true;
  }

  private endCall(pendingBytes: number): void {
    this.isInCall = false;
    this.firstRequest = 0;
    this.pendingBytes = pendingBytes;
  }
}

const idle = new Pool((id) => new Writer(id), engine.dropWriter, engine.restWriter);

export function takeWriter(settings: EncodeSettings): Writer {
  const writer = idle.take();
  writer.start(settings);
  return writer;
}

/** Rust has no memory left, which is the user's error to catch like any other. */
function tooLarge({ message }: Error): EncodeFault {
  return { code: 'ERR_UJSON_TOO_LARGE', msg: message };
}

function withPath(error: unknown, walk: Walk): unknown {
  return isNativeTooLarge(error) ? walk.error(tooLarge(error)) : error;
}
