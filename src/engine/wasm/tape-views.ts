/** Views of a tape of the codec's. It stays outside the module's memory, so it is never detached. */
export class TapeViews {
  readonly words: Int32Array;
  readonly doubles: Float64Array;

  constructor(readonly tape: ArrayBuffer) {
    this.words = new Int32Array(tape);
    this.doubles = new Float64Array(tape);
  }
}
