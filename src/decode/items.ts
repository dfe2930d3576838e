// The top-level values of a reading, in order with its bad lines.
import type { DecodeSettings } from '../options/decode.js';
import { ScanOption } from '../tape.js';
import { Assembler, type StepFollower } from './assembler.js';
import { type ScanFault, errorFor } from './faults.js';
import { GrowingValue } from './growing-value.js';
import { MatchReader } from './matches.js';
import type { Selection } from './selection.js';
import { type Window, sizeOf } from './window/window.js';

/** A bad line that has yet to be reported, and the items before it that have yet to be taken. */
interface Pending {
  items: unknown[];
  readonly fault: ScanFault;
  next: Pending | undefined;
}

export class Items {
  assembler: StepFollower;
  /** Whether the last value must wait: what follows on its line may yet spoil it. */
  isLineOpen = false;
  /** Whether the input has ended well. */
  isComplete = false;
  private readonly matches: MatchReader | undefined;
  private first: Pending | undefined;
  private last: Pending | undefined;

  constructor(
    private readonly settings: DecodeSettings,
    private readonly selection: Selection,
  ) {
    this.assembler = this.newAssembler();
    if (selection.kind !== 'matches') return;
    const isLines = (settings.options & ScanOption.Lines) !== 0;
    this.matches = new MatchReader(isLines, settings.removesProtoKeys);
  }

  /** Comes before the assembler follows a window's steps. */
  noteWindow(window: Window): void {
    this.matches?.addBuilt(sizeOf(window));
  }

  /** The assembler has followed the steps up to this fault. What it has of the line is dropped. */
  addBadLine(fault: ScanFault): void {
    const pending = { items: this.takeAssembled(fault.hasValue), fault, next: undefined };
    if (this.first && this.last) this.last.next = pending;
    else this.first = pending;
    this.last = pending;
    this.assembler = this.newAssembler();
    this.matches?.dropLine();
  }

  /** Reports the bad lines that come first, and returns the items up to the next one. */
  take(): unknown[] {
    for (let pending; (pending = this.first);) {
      const { items, fault } = pending;
      pending.items = [];
      if (items.length > 0) return items;
      this.first = pending.next;
      const { onError } = this.settings;
      onError?.(errorFor(fault, this.settings));
    }
    return this.takeAssembled(this.isLineOpen);
  }

  private newAssembler(): StepFollower {
    const { kind } = this.selection;
    const { removesProtoKeys } = this.settings;
    if (kind === 'stages') return new GrowingValue(removesProtoKeys);
    return new Assembler(kind === 'matches' && removesProtoKeys);
  }

  private takeAssembled(keepsLast: boolean): unknown[] {
    if (this.selection.kind === 'check') return [];
    if (this.matches) return this.matches.read(this.assembler.takeValues(), this.isComplete);
    return this.assembler.takeValues(keepsLast);
  }
}
