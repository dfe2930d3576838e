import { Buffer } from 'node:buffer';
import { version } from '../../version.js';
import { LoadError, codeOf } from './load-error.js';

const WHAT = 'its WebAssembly';

/** The module lies in a script, which every bundler takes in without being told. */
function requireScript(): { version: string; base64: string } {
  try {
    return require('./wasm.js');
  } catch (cause) {
    if (codeOf(cause) !== 'MODULE_NOT_FOUND') throw cause;
    throw new LoadError(WHAT, {
      problem: 'there is no wasm.js beside the code',
      cure: 'deploy the whole package; in a checkout, run "npm run build:wasm"',
    });
  }
}

export function loadWasm(): WebAssembly.Module {
  if (typeof WebAssembly === 'undefined') {
    throw new LoadError(WHAT, {
      problem: 'WebAssembly is switched off',
      cure: 'start Node without --jitless',
    });
  }
  const script = requireScript();
  if (script.version !== version) {
    throw new LoadError(WHAT, {
      problem: `wasm.js is from version ${script.version}`,
      cure: 'reinstall ujson-napi',
    });
  }
  return new WebAssembly.Module(Buffer.from(script.base64, 'base64'));
}

/** V8 reserves some 10 GB of addresses for each memory, so that it need not check each access. */
export function explainFailedStart(cause: unknown): unknown {
  if (!/^WebAssembly.*out of memory/i.test((cause as Error).message)) return cause;
  return new LoadError(WHAT, {
    problem: 'there is no room for its memory, as under "ulimit -v"',
    cure: 'raise that limit, or start Node with --disable-wasm-trap-handler',
    cause,
  });
}
