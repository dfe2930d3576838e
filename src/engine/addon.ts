import * as host from '../host/index.js';
import type { DirectEngine, Engine } from './interface.js';

type HotCalls = Pick<Engine, 'scan' | 'write' | 'drain' | 'takeText'>;
type ColdName = Exclude<keyof Engine, keyof HotCalls | 'restScanner' | 'restWriter' | 'direct'>;

/** The other calls take the engine's handle first. */
export type Addon = {
  [Name in ColdName]: (
    handle: unknown,
    ...args: Parameters<Engine[Name]>
  ) => ReturnType<Engine[Name]>;
} & {
  createEngine(
    simd: string | undefined,
  ): HotCalls & DirectEngine & { handle: unknown; simd: string };
};

export function addonEngine(addon: Addon): Engine {
  const wanted = host.runtime.setting('UJSON_NAPI_SIMD');
  const { handle, simd, scan, write, drain, takeText, testLayout, writeDocument, writeMembers } =
    addon.createEngine(wanted);
  if (wanted && wanted !== simd) {
    host.runtime.warn(
      `UJSON_NAPI_SIMD is '${wanted}', which this processor does not offer, so ujson-napi uses ` +
        `'${simd}'. Every processor offers 'scalar'`,
    );
  }
  return {
    scan,
    write,
    drain,
    takeText,
    direct: { testLayout, writeDocument, writeMembers },
    select: (scanner, selection) => addon.select(handle, scanner, selection),
    scanFault: (scanner) => addon.scanFault(handle, scanner),
    dropScanner: (scanner) => addon.dropScanner(handle, scanner),
    setLayout: (writer, indent, item, key) => addon.setLayout(handle, writer, indent, item, key),
    dropWriter: (writer) => addon.dropWriter(handle, writer),
    defineKey: (key) => addon.defineKey(handle, key),
    forgetKeys: () => addon.forgetKeys(handle),
  };
}
