import { TAPE_FORMAT } from '../tape.js';
import type { Engine } from './interface.js';
import { loadBinary } from './load.js';

type HotCalls = Pick<Engine, 'scan' | 'write' | 'drain' | 'takeText'>;

/** The other calls take the engine's handle first. */
type Addon = {
  [Name in Exclude<keyof Engine, keyof HotCalls>]: (
    handle: unknown,
    ...args: Parameters<Engine[Name]>
  ) => ReturnType<Engine[Name]>;
} & { createEngine(simd: string | undefined): HotCalls & { handle: unknown } };

function forcedSimd(): string | undefined {
  try {
    return process.env.UJSON_NAPI_SIMD;
  } catch {
    // Deno withholds the environment unless it is allowed.
    return undefined;
  }
}

const addon = loadBinary<Addon>(TAPE_FORMAT);
const { handle, scan, write, drain, takeText } = addon.createEngine(forcedSimd());

export const engine: Engine = {
  scan,
  write,
  drain,
  takeText,
  select: (scanner, selection) => addon.select(handle, scanner, selection),
  scanFault: (scanner) => addon.scanFault(handle, scanner),
  dropScanner: (scanner) => addon.dropScanner(handle, scanner),
  setLayout: (writer, indent, item, key) => addon.setLayout(handle, writer, indent, item, key),
  dropWriter: (writer) => addon.dropWriter(handle, writer),
  defineKey: (key) => addon.defineKey(handle, key),
  forgetKeys: () => addon.forgetKeys(handle),
};
