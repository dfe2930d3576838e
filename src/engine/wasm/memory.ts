import * as host from '../../host/index.js';
import type { TextView } from '../../host/runtime.js';
import { TapeViews } from './tape-views.js';

/** Views of a module's memory. Growing detaches them, and they are then made anew. */
export class Memory {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly text: TextView;
  readonly tape: TapeViews;

  constructor(
    private readonly buffer: ArrayBuffer,
    tapeAddress: number,
  ) {
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.text = host.runtime.viewText(buffer);
    this.tape = new TapeViews(buffer, tapeAddress);
  }

  get isDetached(): boolean {
    return this.words.length === 0;
  }

  bytesAt(address: number, length: number): Uint8Array {
    return new Uint8Array(this.buffer, address, length);
  }
}
