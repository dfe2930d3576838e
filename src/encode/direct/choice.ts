// Chooses the writer: the direct one wherever the fence allows it, and otherwise the portable one.
import { engine } from '../../engine/index.js';
import type { DirectEngine } from '../../engine/interface.js';
import * as host from '../../host/index.js';
import { knownToTheRules } from '../rules/plain.js';
import { selfTest } from './self-test.js';

interface Direct extends DirectEngine {
  readonly known: readonly unknown[];
}

/** A string says why it cannot be had. */
function tryDirect(): Direct | string {
  const { direct } = engine;
  if (direct === undefined) return 'it needs the native addon, and the engine is WebAssembly';
  const version = host.runtime.v8Version();
  if (version === undefined) return 'it runs only on Node itself';
  try {
    const known = knownToTheRules();
    return selfTest(direct, version, known) ?? { ...direct, known };
  } catch (error) {
    return `its self-test failed with ${error}`;
  }
}

function choose(): Direct | undefined {
  const wanted = host.runtime.setting('UJSON_NAPI_WRITER');
  if (wanted === 'portable') return undefined;
  if (wanted && wanted !== 'direct')
    throw new RangeError(`UJSON_NAPI_WRITER must be 'direct' or 'portable', not '${wanted}'`);
  const found = tryDirect();
  if (typeof found !== 'string') return found;
  if (!wanted) return undefined;
  throw new Error(`UJSON_NAPI_WRITER is 'direct', but that writer cannot be had: ${found}`);
}

/** @internal */
export const direct: Direct | undefined =
  // This lets the bundles for the web leave all of it out.
  host.runtime.loadAddon === undefined ? undefined : choose();

/** `'direct'` where Rust reads the values to be written in place, and otherwise `'portable'`. */
export const writerName: 'direct' | 'portable' = direct === undefined ? 'portable' : 'direct';
