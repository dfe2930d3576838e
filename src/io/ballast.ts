// The engine pauses to copy what is alive whenever its young generation is full, and all of a
// document being built is alive. Garbage in between makes those pauses more frequent, and shorter.

/** So much input does not fill the young generation. */
const FREE_INPUT = 2 << 20;
const INPUT_FOR_A_BLOCK = 20 << 10;
/** As large as an array can be without getting a page of its own. */
const BLOCK_LENGTH = 15_000;

export class Ballast {
  private owed = -FREE_INPUT;
  /** Keeps the compiler from leaving the allocation out. */
  block: unknown;

  addFor(inputLength: number): void {
    for (this.owed += inputLength; this.owed > 0; this.owed -= INPUT_FOR_A_BLOCK) {
      this.block = Array(BLOCK_LENGTH);
    }
    this.block = undefined;
  }
}
