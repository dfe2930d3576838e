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
   * The self-test, which must pass before `write` reads anything. Returns what is not as expected,
   * or `''` for a version that is not listed, in which case it has read nothing.
   */
  testLayout(v8Version: string, ...samples: unknown[]): string | undefined;
  /**
   * Appends a window of tape, and then `value`, or members of it if the request says so: those with
   * these `keys`, or else its items. `ancestors` are the open containers. Returns the output or its
   * size, or `undefined` once it has said in `stop` where it has stopped.
   */
  write(
    tape: ArrayBuffer,
    text: string,
    stop: ArrayBuffer,
    known: readonly unknown[],
    value: unknown,
    keys: readonly string[] | undefined,
    ancestors: readonly unknown[] | undefined,
  ): string | number | undefined;
}
