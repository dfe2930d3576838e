/** What it takes of the host to load and run the Rust half. */
export interface Runtime {
  /** An environment variable. */
  setting(name: string): string | undefined;
  /** `undefined` anywhere but on Node itself. */
  v8Version(): string | undefined;
  /** `undefined` on the web. It throws an error that names the cause and the cure. */
  readonly loadAddon: ((tapeFormat: number) => unknown) | undefined;
  /** A `WebAssembly.Module`. */
  loadWasm(): object;
  /** Gives the cause and the cure if the host knows why the module could not be started. */
  explainFailedStart(error: unknown): unknown;
  warn(message: string): void;
  /** Throws where randomness is withheld, as in workerd outside a request. */
  fillRandom(target: Uint8Array): void;
  viewText(memory: ArrayBuffer): TextView;
}

/** Moves strings in and out of memory, unit for unit: a lone surrogate stays what it is. */
export interface TextView {
  readLatin1(address: number, length: number): string;
  readUtf16(address: number, length: number): string;
  /** These write the first `length` units. */
  writeLatin1(text: string, address: number, length: number): void;
  writeUtf16(text: string, address: number, length: number): void;
}
