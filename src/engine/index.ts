// Chooses the engine: the addon wherever it loads, and otherwise the same core as WebAssembly.
import * as host from '../host/index.js';
import { TAPE_FORMAT } from '../tape.js';
import { type Addon, addonEngine } from './addon.js';
import type { Engine } from './interface.js';
import { wasmEngine } from './wasm/engine.js';
import { Instances } from './wasm/instances.js';

interface Choice {
  name: 'native' | 'wasm';
  engine: Engine;
}

function choose(loadAddon: (tapeFormat: number) => unknown): Choice {
  const native = (): Choice => ({
    name: 'native',
    engine: addonEngine(loadAddon(TAPE_FORMAT) as Addon),
  });
  const wasm = (): Choice => {
    const instances = new Instances();
    instances.newest();
    return { name: 'wasm', engine: wasmEngine(instances) };
  };

  const wanted = host.runtime.setting('UJSON_NAPI_ENGINE');
  if (!wanted) return firstThatLoads(native, wasm);
  if (wanted === 'native') return native();
  if (wanted === 'wasm') return wasm();
  throw new RangeError(`UJSON_NAPI_ENGINE must be 'native' or 'wasm', not '${wanted}'`);
}

function firstThatLoads(first: () => Choice, second: () => Choice): Choice {
  try {
    return first();
  } catch (cause) {
    try {
      return second();
    } catch (secondCause) {
      throw new Error(`${(cause as Error).message}\n${(secondCause as Error).message}`, { cause });
    }
  }
}

// On the web nothing is compiled until the first call, so importing neither waits nor throws. With
// the test out here, its bundles leave out the functions above.
const choice: Choice =
  host.runtime.loadAddon === undefined
    ? { name: 'wasm', engine: wasmEngine(new Instances()) }
    : choose(host.runtime.loadAddon);

/** @internal */
export const engine: Engine = choice.engine;

/** What runs the Rust core: the native addon, or where none loads, WebAssembly. */
export const engineName: 'native' | 'wasm' = choice.name;
