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
}
