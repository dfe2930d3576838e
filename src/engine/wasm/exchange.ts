// What crosses during a call, besides numbers. Rust asks for it and hands it over through `imports`.
import { bareList } from '../../bare.js';
import * as host from '../../host/index.js';
import type { Memory } from './memory.js';
import { makeStrings } from './strings.js';

// As the addon does, these go by what the array is, whatever a subclass says of itself.
const TYPED_ARRAY: Uint8Array = Object.getPrototypeOf(Uint8Array.prototype);
const [bufferOf, offsetOf, lengthOf] = ['buffer', 'byteOffset', 'length'].map(
  (name) => Object.getOwnPropertyDescriptor(TYPED_ARRAY, name)?.get,
) as [
  (this: Uint8Array) => ArrayBuffer,
  (this: Uint8Array) => number,
  (this: Uint8Array) => number,
];
const { set } = TYPED_ARRAY;

/** No call starts while another runs, so one of these serves every instance. */
export const exchange = {
  argument: '' as Uint8Array | string,
  /** Where the input starts in `argument`. It may pass 32 bits, so Rust is not told. */
  start: 0,
  text: undefined as string | undefined,
  strings: bareList<string>(),
  /** The error's code, a newline, and its message. */
  failure: undefined as string | undefined,
};

/** The string that the last call made, which must not be kept here. */
export function takeText(): string | undefined {
  const { text } = exchange;
  exchange.text = undefined;
  return text;
}

/** The functions that crates/wasm/src/imports.rs declares, but for `readRandom`. */
export function importsFor(memory: () => Memory) {
  return {
    readBytes(offset: number, address: number, room: number): number {
      const source = exchange.argument as Uint8Array;
      const start = exchange.start + offset;
      const length = lengthOf.call(source);
      const count = Math.min(length - start, room);
      if (count <= 0) return 0;
      const part =
        count === length
          ? source
          : new Uint8Array(bufferOf.call(source), offsetOf.call(source) + start, count);
      memory().bytes.set(part, address >>> 0);
      return count;
    },

    readUtf16(address: number, room: number): number {
      const source = exchange.argument as string;
      const count = Math.min(source.length, room);
      if (count > 0) memory().text.writeUtf16(source, address >>> 0, count);
      return count;
    },

    readLatin1(address: number, room: number): number {
      const source = exchange.argument as string;
      const count = Math.min(source.length, room);
      if (count > 0) memory().text.writeLatin1(source, address >>> 0, count);
      return count;
    },

    giveText(address: number, length: number, isWide: number): boolean {
      if (length >>> 0 > host.ceilings.stringLength) return false;
      const { text } = memory();
      exchange.text = isWide
        ? text.readUtf16(address >>> 0, length)
        : text.readLatin1(address >>> 0, length);
      return true;
    },

    giveStrings(address: number, count: number): void {
      makeStrings(memory(), address, count, exchange.strings);
    },

    giveBytes(address: number, length: number): number {
      const target = exchange.argument as Uint8Array;
      const count = Math.min(lengthOf.call(target), length >>> 0);
      if (count > 0) set.call(target, memory().bytesAt(address >>> 0, count));
      return count;
    },

    giveFailure(address: number, length: number): void {
      exchange.failure = memory().text.readLatin1(address >>> 0, length);
    },
  };
}
