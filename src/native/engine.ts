import { TAPE_FORMAT } from '../tape.js';
import { loadBinary } from './load.js';

/** The Rust side. Scanners and writers are named by ids, and come into being when first named. */
interface Engine {
  /** Scans a window onto the tape. Returns the short strings, joined; `receive` gets the others. */
  scan(
    tape: ArrayBuffer,
    input: Uint8Array | string,
    receive: (...strings: string[]) => void,
  ): string | undefined;
  /** Narrows a document that has just been started to the items of one array. */
  select(scanner: number, pointer: string): void;
  /** Passes on the scanner's error; without one, just its position. */
  scanFault<T>(
    scanner: number,
    receive: (pos: number, lineno: number, colno: number, code?: string, msg?: string) => T,
  ): T;
  dropScanner(scanner: number): void;

  /** Appends a window of tape to a writer's output. Returns the output if the request says so. */
  write(tape: ArrayBuffer, text: string): string | undefined;
  setLayout(writer: number, indent: string | undefined, item: string, key: string): void;
  /** Moves as much of the output as fits. */
  drain(writer: number, target: Uint8Array): void;
  takeText(writer: number): string;
  dropWriter(writer: number): void;
  /** Returns the key's id, or 0 if it cannot have one. */
  defineKey(key: string): number;
  forgetKeys(): void;
}

interface Binary {
  createEngine(simd: string | undefined): Engine;
}

function forcedSimd(): string | undefined {
  try {
    return process.env.UJSON_NAPI_SIMD;
  } catch {
    // Deno withholds the environment unless it is allowed.
    return undefined;
  }
}

export const engine: Engine = loadBinary<Binary>(TAPE_FORMAT).createEngine(forcedSimd());
