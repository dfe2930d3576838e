// One input, read a window at a time.
import { engine } from '../engine/index.js';
import { Pool } from '../engine/pool.js';
import * as host from '../host/index.js';
import type { DecodeSettings } from '../options/decode.js';
import { Paths } from '../options/paths.js';
import { ScanField, ScanLimit, ScanRequest } from '../tape.js';
import type { Position } from './fault-wording.js';
import {
  type ScanFault,
  ceilingError,
  checkInputSize,
  errorFor,
  positionOf,
  takeFaults,
} from './faults.js';
import { Items } from './items.js';
import { scanFirstWindow, scanWindow } from './scan.js';
import type { Selection } from './selection.js';
import { ArrayDraft } from './values/array-draft.js';
import { CeilingReached } from './values/ceilings.js';
import { doubles } from './window/slots.js';
import { type Window, callHook } from './window/window.js';

const NO_FAULTS: readonly ScanFault[] = [];
const NO_BYTES = new Uint8Array(0);
/** The values of so much JSON about fill V8's young space. */
const LASTING_SIZE = 1 << 23;

const scanners = new Pool((id) => ({ id }), engine.dropScanner, engine.restScanner);

export class DecodeSession {
  /** If only the first value is selected: where it ends in what was fed, or zero until it has. */
  valueEnd = 0;
  /** Says where a position in what was fed lies in the whole input, if the two differ. */
  locate: ((position: Position) => Position) | undefined;
  /** Asked before a window is built. After a no, the session is only to be closed. */
  wantsWindow: ((window: Window) => boolean) | undefined;
  private scanner: { readonly id: number } | undefined;
  private items: Items | undefined;
  /** The documents of a sequence that is not taken item by item. */
  private documents: ArrayDraft | undefined;
  /** Whether `max_bytes` is about the input, and not each item. */
  private readonly limitsInput: boolean;
  /** The least that the input is known to have, in bytes or code units. */
  private knownSize: number;
  private bytesFed = 0;
  private endsInHighSurrogate = false;
  private isText = false;
  private isFinished = false;

  /** A `totalBytes` beyond `max_bytes` is refused at once. */
  constructor(
    private readonly settings: DecodeSettings,
    private readonly selection: Selection,
    totalBytes?: number,
  ) {
    const isWhole = selection.kind !== 'items' && selection.kind !== 'matches';
    this.limitsInput = isWhole && settings.maxBytes !== Infinity;
    this.knownSize = totalBytes ?? 0;
    if (this.limitsInput) checkInputSize(settings, this.knownSize);
    this.items = new Items(settings, selection);
    if (isWhole && settings.isSequence) this.documents = new ArrayDraft();
    this.scanner = scanners.take();
    const { options, toFind } = selection;
    const paths =
      toFind === undefined
        ? settings.paths
        : new Paths(toFind, settings.paths?.toPick, settings.paths?.toParse);
    const maxItemBytes = isWhole ? Infinity : settings.maxBytes;
    scanFirstWindow(this.scanner.id, settings, options, maxItemBytes, paths, 0, '');
  }

  /** Reads one window of `chunk`, which is not kept. Returns where the next one starts. */
  feed(chunk: Uint8Array | string, start: number, isLastChunk = false): number {
    const end = Math.min(start + ScanLimit.Window, chunk.length);
    const window = typeof chunk === 'string' ? chunk.slice(start, end) : chunk;
    this.knownSize = Math.max(this.knownSize, chunk.length);
    this.isText = typeof window === 'string';
    if (this.limitsInput)
      this.count(typeof window === 'string' ? this.utf8Size(window) : end - start);
    this.isFinished = isLastChunk && end === chunk.length;
    this.read(window, start);
    return end;
  }

  /** Ends the input, and returns the whole if that is what was selected. */
  finish(): unknown {
    if (!this.isFinished) this.feed(this.isText ? '' : NO_BYTES, 0, true);
    if (this.selection.kind !== 'whole') return undefined;
    return this.documents ? this.documents.finish() : this.takeItems()[0];
  }

  /**
   * The next run of complete items, or none if more must be fed. After an error, those that came
   * before it. Bad lines go to `on_error` here, each once the items before it have been taken.
   */
  takeItems(): unknown[] {
    return this.items?.take() ?? [];
  }

  close(): void {
    const { scanner } = this;
    // An error's stack trace holds this object, which must not hold the document.
    this.scanner = this.items = this.documents = undefined;
    this.locate = this.wantsWindow = undefined;
    if (scanner) scanners.give(scanner, this.isFinished);
  }

  private count(bytes: number): void {
    this.bytesFed += bytes;
    checkInputSize(this.settings, this.bytesFed);
  }

  private utf8Size(window: string): number {
    if (window === '') return 0;
    // Each half of a cut pair counts three bytes, and the pair has four.
    const endsPair = this.endsInHighSurrogate && (window.charCodeAt(0) & 0xfc00) === 0xdc00;
    this.endsInHighSurrogate = (window.charCodeAt(window.length - 1) & 0xfc00) === 0xd800;
    return host.bytes.utf8Length(window) - (endsPair ? 2 : 0);
  }

  private read(input: Uint8Array | string, start: number): void {
    const { settings, scanner, items } = this;
    if (!scanner || !items) throw new Error('The document has been closed');
    const request = this.isFinished ? ScanRequest.Last : 0;
    const window = scanWindow(scanner.id, settings, request, input, start);
    window.isLasting = this.selection.kind === 'whole' && this.knownSize >= LASTING_SIZE;
    const faults = window.hasFaults ? takeFaults(scanner.id) : NO_FAULTS;
    this.valueEnd = doubles[ScanField.ValueEnd];
    this.isFinished ||= this.valueEnd !== 0;
    const hasFailed = window.hasFaults && !settings.onError;
    if (this.wantsWindow?.(window) === false) return;
    try {
      this.build(window, items, hasFailed ? NO_FAULTS : faults);
      items.isComplete = this.isFinished && !hasFailed;
      this.gatherDocuments();
    } catch (error) {
      throw error instanceof CeilingReached
        ? ceilingError(this.inInput(positionOf(scanner.id)), settings, error)
        : error;
    }
    if (!hasFailed) return;
    const fault = { ...faults[0], position: this.inInput(faults[0].position) };
    throw errorFor(fault, settings, this.selection.pointer);
  }

  private inInput(position: Position): Position {
    return this.locate ? this.locate(position) : position;
  }

  private build(window: Window, items: Items, badLines: readonly ScanFault[]): void {
    const { firstStep, end } = window;
    items.noteWindow(window);
    // If a hook throws, the last value is from an earlier line.
    items.isLineOpen = false;
    let step = firstStep;
    for (let i = 0; i < badLines.length; i++) {
      const faultStep = firstStep + badLines[i].stepsBefore;
      items.assembler.follow(window, step, faultStep);
      items.addBadLine(badLines[i]);
      step = faultStep;
      // Hooks would otherwise see later lines before `on_error` has heard of this one.
      if (this.settings.hooks) callHook(window, () => this.gatherDocuments(), undefined);
    }
    items.assembler.follow(window, step, end);
    items.isLineOpen = window.isLineOpen;
  }

  private gatherDocuments(): void {
    const { documents } = this;
    if (documents === undefined) return;
    for (let run; (run = this.takeItems()).length > 0;) documents.add(run);
  }
}

export function readInWindows(
  input: Uint8Array | string,
  settings: DecodeSettings,
  selection: Selection,
): unknown {
  const session = new DecodeSession(settings, selection);
  try {
    // A hook may shrink or detach the bytes, so their length is asked anew.
    for (let at = 0; at < input.length;) at = session.feed(input, at, true);
    return session.finish();
  } finally {
    session.close();
  }
}
