import type { Runtime } from '../runtime.js';

export { loadWasm } from './wasm.js';

export const setting: Runtime['setting'] = () => undefined;

export const loadAddon: Runtime['loadAddon'] = undefined;

export const explainFailedStart: Runtime['explainFailedStart'] = (error) => error;

export const warn: Runtime['warn'] = (message) => console.warn(message);

export const v8Version: Runtime['v8Version'] = () => undefined;

export const fillRandom: Runtime['fillRandom'] = (target) => {
  crypto.getRandomValues(target);
};

/** Under this length, calling a decoder costs more than it saves. */
const SHORTEST_DECODED = 24;
const MOST_ARGUMENTS = 8192;

function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < units.length; start += MOST_ARGUMENTS) {
    const piece = units.subarray(start, start + MOST_ARGUMENTS);
    text += Reflect.apply(String.fromCharCode, undefined, piece);
  }
  return text;
}

/** Short enough that a few characters beyond ASCII leave most pieces without one. */
const PIECE = 2048;
const SHORTEST_ENCODED = 128;
const encoded = new Uint8Array(PIECE);
let encoder: InstanceType<typeof TextEncoder> | undefined;

/** The web encodes only UTF-8. ASCII is its own UTF-8, and takes a fifth of the time that way. */
function writeUnits(
  text: string,
  target: Uint8Array | Uint16Array,
  at: number,
  length: number,
): void {
  encoder ??= new TextEncoder();
  for (let start = 0; start < length; start += PIECE) {
    const count = Math.min(PIECE, length - start);
    const room = count >= SHORTEST_ENCODED ? encoded.subarray(0, count) : undefined;
    if (room && encoder.encodeInto(text.substring(start, start + count), room).read === count) {
      target.set(room, at + start);
    } else {
      for (let i = start; i < start + count; i++) target[at + i] = text.charCodeAt(i);
    }
  }
}

// The web's "latin1" is windows-1252, which moves most of the bytes from 0x80 to 0x9F beyond 0xFF,
// and its UTF-16 turns a lone surrogate into U+FFFD. Text that shows such a sign is made again.
export const viewText: Runtime['viewText'] = (memory) => {
  const allBytes = new Uint8Array(memory);
  const allUnits = new Uint16Array(memory);
  const latin1 = new TextDecoder('latin1');
  const utf16 = new TextDecoder('utf-16le', { ignoreBOM: true });
  return {
    readLatin1(address, length) {
      const bytes = new Uint8Array(memory, address, length);
      if (length < SHORTEST_DECODED) return fromUnits(bytes);
      const text = latin1.decode(bytes);
      return /[\u0100-\uffff]/.test(text) ? fromUnits(bytes) : text;
    },
    readUtf16(address, length) {
      const units = new Uint16Array(memory, address, length);
      if (length < SHORTEST_DECODED) return fromUnits(units);
      const text = utf16.decode(units);
      return text.includes('\ufffd') ? fromUnits(units) : text;
    },
    writeLatin1: (text, address, length) => writeUnits(text, allBytes, address, length),
    writeUtf16: (text, address, length) => writeUnits(text, allUnits, address >>> 1, length),
  };
};
