/** A small document's part of a tape. It is copied whole, since making a view would take longer. */
const HEAD_WORDS = 256;

/** Views of a tape: the codec's, which stays outside the module's memory, or the module's own. */
export class TapeViews {
  readonly doubles: Float64Array;
  // Tapes are copied as integers, since a copy through a double may change the bits of a NaN.
  private readonly words: Int32Array;
  private readonly head: Int32Array;

  constructor(
    readonly buffer: ArrayBuffer,
    private readonly address = 0,
  ) {
    this.doubles = new Float64Array(buffer, address);
    this.words = new Int32Array(buffer, address);
    this.head = new Int32Array(buffer, address, HEAD_WORDS);
  }

  /** Copies at least so many slots from the start. */
  copyTo(target: TapeViews, slots: number): void {
    const count = 2 * slots;
    target.words.set(
      count <= HEAD_WORDS ? this.head : new Int32Array(this.buffer, this.address, count),
    );
  }
}
