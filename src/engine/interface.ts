/** The Rust side. Scanners and writers are named by ids, and come into being when first named. */
export interface Engine {
  /** Scans a window onto the tape. Returns the short strings, joined; `receive` gets the others. */
  scan(
    tape: ArrayBuffer,
    input: Uint8Array | string,
    receive: (...strings: string[]) => void,
  ): string | undefined;
  /** Gives a scanner the paths that it has asked for. */
  select(scanner: number, paths: string): void;
  /** The scanner's position, and the faults of its last window. */
  scanFault(scanner: number): string;
  dropScanner(scanner: number): void;
  /** Says that a scanner, though kept, is between documents. The addon has no need to know. */
  readonly restScanner?: (scanner: number) => void;

  /** Appends a window of tape to a writer's output. Returns the output if the request says so. */
  write(tape: ArrayBuffer, text: string): string | undefined;
  setLayout(writer: number, indent: string | undefined, item: string, key: string): void;
  /** Moves as much of the output as fits. */
  drain(writer: number, target: Uint8Array): void;
  takeText(writer: number): string;
  dropWriter(writer: number): void;
  readonly restWriter?: (writer: number) => void;
  /** Returns the key's id, or 0 if it cannot have one. */
  defineKey(key: string): number;
  forgetKeys(): void;
  /** Only the addon can read V8's heap. */
  readonly direct?: DirectEngine;
}

export interface DirectEngine {
  /**
   * The self-test, which must pass before the others read anything. Returns what is not as expected,
   * or `''` for a version that is not listed, in which case it has read nothing.
   */
  testLayout(v8Version: string, ...samples: unknown[]): string | undefined;
  /**
   * Writes a whole value, and returns the output or its size. If it stops on the way, it says where in
   * `stop`, and returns nothing. It does so after `window` bytes, and before opening anything at the depth
   * `deepest`. The last three arguments are as the fields of a tape.
   */
  writeDocument(
    stop: ArrayBuffer,
    known: readonly unknown[],
    value: unknown,
    writer: number,
    rules: number,
    deepest: number,
    window: number,
    request: number,
    options: number,
    precision: number,
  ): string | number | undefined;
  /**
   * Appends a window of tape, and does the same for a range of members of the innermost of the open
   * `ancestors`: those with its keys, or else its items. Unless the outer range is empty, it then closes
   * that container and goes on in the next.
   */
  writeMembers(
    tape: ArrayBuffer,
    text: string,
    stop: ArrayBuffer,
    known: readonly unknown[],
    ancestors: readonly unknown[],
    inner: object,
    innerKeys: readonly string[] | undefined,
    outer: object,
    outerKeys: readonly string[] | undefined,
    writer: number,
    rules: number,
    deepest: number,
    window: number,
    innerStart: number,
    innerEnd: number,
    outerStart: number,
    outerEnd: number,
  ): number | undefined;
}
