import type { Bytes } from '../interface.js';

/** Bytes are checked so many at a time, since they may be too long for one string. */
const PIECE = 1 << 20;

/** Browsers refuse to decode memory that is shared or can be resized. */
function copyOf(source: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(new Uint8Array(source.buffer, source.byteOffset + start, end - start));
}

function isUtf8(source: Uint8Array): boolean {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for (let start = 0; start < source.length; start += PIECE) {
      const end = Math.min(start + PIECE, source.length);
      decoder.decode(copyOf(source, start, end), { stream: end < source.length });
    }
    return true;
  } catch (error) {
    if ((error as Error).name === 'TypeError') return false;
    throw error;
  }
}

function utf8Length(text: string): number {
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const point = text.codePointAt(i) as number;
    length += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    if (point > 0xffff) i++;
  }
  return length;
}

let lenient: InstanceType<typeof TextDecoder> | undefined;

export const bytes: Bytes = {
  allocate: (length) => new Uint8Array(length),
  allocateUnshared: (length) => new Uint8Array(length),
  fromText: (text) => new TextEncoder().encode(text),
  toText(source, start, end) {
    lenient ??= new TextDecoder('utf-8', { ignoreBOM: true });
    return start < end ? lenient.decode(copyOf(source, start, end)) : '';
  },
  isUtf8,
  utf8Length,
};
