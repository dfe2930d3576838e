import * as host from '../../host/index.js';
import type { TextView } from '../../host/runtime.js';

/** Up to this many, a loop is quicker than making a view for `set`. */
const MOST_LOOPED_WORDS = 96;

/** Views of a module's memory. Growing detaches them, and they are then made anew. */
export class Memory {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly text: TextView;

  constructor(private readonly buffer: ArrayBuffer) {
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.text = host.runtime.viewText(buffer);
  }

  get isDetached(): boolean {
    return this.words.length === 0;
  }

  bytesAt(address: number, length: number): Uint8Array {
    return new Uint8Array(this.buffer, address, length);
  }

  // Tapes are copied as integers, since a copy through a double may change the bits of a NaN.

  writeWords(address: number, source: Int32Array, count: number): void {
    const { words } = this;
    const start = address >>> 2;
    if (count > MOST_LOOPED_WORDS) words.set(new Int32Array(source.buffer, 0, count), start);
    else for (let i = 0; i < count; i++) words[start + i] = source[i];
  }

  readWords(address: number, target: Int32Array, count: number): void {
    const { words } = this;
    const start = address >>> 2;
    if (count > MOST_LOOPED_WORDS) target.set(new Int32Array(this.buffer, address, count));
    else for (let i = 0; i < count; i++) target[i] = words[start + i];
  }
}
