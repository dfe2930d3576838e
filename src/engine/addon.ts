import type { Engine } from './interface.js';

type HotCalls = Pick<Engine, 'scan' | 'write' | 'drain' | 'takeText'>;
type ColdName = Exclude<keyof Engine, keyof HotCalls | 'restScanner' | 'restWriter'>;

/** The other calls take the engine's handle first. */
export type Addon = {
  [Name in ColdName]: (
    handle: unknown,
    ...args: Parameters<Engine[Name]>
  ) => ReturnType<Engine[Name]>;
} & { createEngine(simd: string | undefined): HotCalls & { handle: unknown } };

export function addonEngine(addon: Addon, simd: string | undefined): Engine {
  const { handle, scan, write, drain, takeText } = addon.createEngine(simd);
  return {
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
}
