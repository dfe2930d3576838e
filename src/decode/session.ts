// One document, read a window at a time.
import { engine } from '../engine/index.js';
import { Pool } from '../engine/pool.js';
import * as host from '../host/index.js';
import type { DecodeSettings } from '../options/decode.js';
import { ScanField, ScanLimit, ScanOption, ScanRequest } from '../tape.js';
import { Assembler } from './assembler.js';
import { CeilingReached } from './values/ceilings.js';
import { checkInputSize, decodeError, scanWindow, setScanSettings, takeFault } from './scan.js';
import { closeWindow, doubles } from './window.js';

/** What to build: the document, each line, the items of the array at a JSON Pointer, or nothing. */
export type Selection =
  { kind: 'document' } | { kind: 'lines' } | { kind: 'items'; at: string } | { kind: 'check' };

const SELECTION_OPTIONS = {
  document: 0,
  lines: ScanOption.Lines,
  items: 0,
  check: ScanOption.CheckOnly,
};
const NO_BYTES = new Uint8Array(0);

const scanners = new Pool((id) => ({ id }), engine.dropScanner);

export class DecodeSession {
  private scanner: { readonly id: number } | undefined;
  private assembler = new Assembler();
  /** Whether `max_bytes` is about the input, and not each item. */
  private readonly limitsInput: boolean;
  private bytesFed = 0;
  private endsInHighSurrogate = false;
  private isText = false;
  private isFinished = false;
  /** Whether the last value must wait: what follows on its line may yet spoil it. */
  private isLineOpen = false;

  /** A `totalBytes` beyond `max_bytes` is refused at once. */
  constructor(
    private readonly settings: DecodeSettings,
    private readonly selection: Selection,
    totalBytes?: number,
  ) {
    const isWhole = selection.kind === 'document' || selection.kind === 'check';
    this.limitsInput = isWhole && settings.maxBytes !== Infinity;
    if (this.limitsInput) checkInputSize(settings, totalBytes ?? 0);
    if (selection.kind === 'items') checkPointer(selection.at);
    this.scanner = scanners.take();
    setScanSettings(
      settings,
      SELECTION_OPTIONS[selection.kind],
      isWhole ? Infinity : settings.maxBytes,
    );
    scanWindow(this.scanner.id, settings, ScanRequest.First, '', 0);
    if (selection.kind === 'items') engine.select(this.scanner.id, selection.at);
  }

  /** Reads one window of `chunk`, which is not kept. Returns where the next one starts. */
  feed(chunk: Uint8Array | string, start: number, isLastChunk = false): number {
    const end = Math.min(start + ScanLimit.Window, chunk.length);
    const window = typeof chunk === 'string' ? chunk.slice(start, end) : chunk;
    this.isText = typeof window === 'string';
    if (this.limitsInput)
      this.count(typeof window === 'string' ? this.utf8Size(window) : end - start);
    this.isFinished = isLastChunk && end === chunk.length;
    this.read(window, start);
    return end;
  }

  /** Ends the input, and returns the document if that is what was selected. */
  finish(): unknown {
    if (!this.isFinished) this.feed(this.isText ? '' : NO_BYTES, 0, true);
    return this.selection.kind === 'document' ? this.takeItems()[0] : undefined;
  }

  /** The lines or items that are complete. After an error, those that came before it. */
  takeItems(): unknown[] {
    return this.assembler.takeValues(this.isLineOpen);
  }

  close(): void {
    const { scanner } = this;
    // An error's stack trace holds this object, which must not hold the document.
    this.scanner = undefined;
    this.assembler = new Assembler();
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

  private read(window: Uint8Array | string, start: number): void {
    const { settings, scanner } = this;
    if (scanner === undefined) throw new Error('The document has been closed');
    const isWell = scanWindow(
      scanner.id,
      settings,
      this.isFinished ? ScanRequest.Last : 0,
      window,
      start,
    );
    const fault = isWell ? undefined : takeFault(scanner.id);
    const firstStep = doubles[ScanField.FirstStep];
    const end = doubles[ScanField.End];
    const isLineOpen = doubles[ScanField.LineIsOpen] !== 0;
    // If a hook throws, the last value is from an earlier line.
    this.isLineOpen = false;
    try {
      if (firstStep < end) {
        this.assembler.follow(firstStep, end);
      }
      this.isLineOpen = isLineOpen;
    } catch (error) {
      if (!(error instanceof CeilingReached)) throw error;
      throw decodeError(settings, {
        ...takeFault(scanner.id),
        code: 'ERR_UJSON_TOO_LARGE',
        msg: error.message,
      });
    } finally {
      closeWindow();
    }
    if (fault) throw decodeError(settings, fault);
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

function checkPointer(pointer: string): void {
  if ((pointer === '' || pointer.startsWith('/')) && !/~(?![01])/.test(pointer)) return;
  throw new RangeError(
    `The option at must be a JSON Pointer such as '/data/rows', with '~0' for '~' and '~1' for '/', not '${pointer}'`,
  );
}
