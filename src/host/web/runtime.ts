import type { Runtime } from '../runtime.js';

export { loadWasm } from './wasm.js';

export const setting: Runtime['setting'] = () => undefined;

export const loadAddon: Runtime['loadAddon'] = undefined;

export const fillRandom: Runtime['fillRandom'] = (target) => {
  crypto.getRandomValues(target);
};

/** Under this length, calling an encoder or a decoder costs more than it saves. */
const SHORTEST_CONVERTED = 24;
const MOST_ARGUMENTS = 8192;

function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < units.length; start += MOST_ARGUMENTS) {
    const piece = units.subarray(start, start + MOST_ARGUMENTS);
    text += Reflect.apply(String.fromCharCode, undefined, piece);
  }
  return text;
}

// The web's "latin1" is windows-1252, which moves most of the bytes from 0x80 to 0x9F beyond 0xFF,
// and its UTF-16 turns a lone surrogate into U+FFFD. Text that shows such a sign is made again.
export const viewText: Runtime['viewText'] = (memory) => {
  const allUnits = new Uint16Array(memory);
  const utf8 = new TextEncoder();
  const latin1 = new TextDecoder('latin1');
  const utf16 = new TextDecoder('utf-16le', { ignoreBOM: true });
  return {
    readLatin1(address, length) {
      const bytes = new Uint8Array(memory, address, length);
      if (length < SHORTEST_CONVERTED) return fromUnits(bytes);
      const text = latin1.decode(bytes);
      return /[\u0100-\uffff]/.test(text) ? fromUnits(bytes) : text;
    },
    readUtf16(address, length) {
      const units = new Uint16Array(memory, address, length);
      if (length < SHORTEST_CONVERTED) return fromUnits(units);
      const text = utf16.decode(units);
      return text.includes('\ufffd') ? fromUnits(units) : text;
    },
    writeLatin1(text, address, length) {
      const target = new Uint8Array(memory, address, length);
      // ASCII is its own UTF-8, and only then does every unit fit.
      if (length >= SHORTEST_CONVERTED && utf8.encodeInto(text, target).read === length) return;
      for (let i = 0; i < length; i++) target[i] = text.charCodeAt(i);
    },
    writeUtf16(text, address, length) {
      const start = address >>> 1;
      for (let i = 0; i < length; i++) allUnits[start + i] = text.charCodeAt(i);
    },
  };
};
