import { Buffer } from 'node:buffer';
import type { Runtime } from '../runtime.js';

export { loadAddon } from './addon.js';
export { explainFailedStart, loadWasm } from './wasm.js';

export const warn: Runtime['warn'] = (message) => process.emitWarning(message);

export const setting: Runtime['setting'] = (name) => {
  try {
    return process.env[name];
  } catch {
    // Deno withholds the environment unless it is allowed.
    return undefined;
  }
};

/** Other runtimes claim to be Node, and name a V8 that they lack or have built in another way. */
export const v8Version: Runtime['v8Version'] = () => {
  const { electron, nw, bun, deno, v8 } = process.versions;
  const isNode = process.release?.name === 'node' && (electron ?? nw ?? bun ?? deno) === undefined;
  return isNode && !('Bun' in globalThis || 'Deno' in globalThis) ? v8 : undefined;
};

export const fillRandom: Runtime['fillRandom'] = (target) => {
  // Not imported, since the addon has no need of it.
  const crypto: typeof import('node:crypto') = require('node:crypto');
  crypto.randomFillSync(target);
};

/** What `toString` and `write` call. Those two are slower, and stop at 2 GiB on Node 20. */
interface BufferMethods {
  latin1Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  latin1Write(text: string, start: number, bytes: number): number;
  ucs2Write(text: string, start: number, bytes: number): number;
}

export const viewText: Runtime['viewText'] = (memory) => {
  const buffer = Buffer.from(memory) as unknown as BufferMethods;
  return {
    readLatin1: (address, length) => buffer.latin1Slice(address, address + length),
    readUtf16: (address, length) => buffer.ucs2Slice(address, address + 2 * length),
    writeLatin1: (text, address, length) => buffer.latin1Write(text, address, length),
    writeUtf16: (text, address, length) => buffer.ucs2Write(text, address, 2 * length),
  };
};
