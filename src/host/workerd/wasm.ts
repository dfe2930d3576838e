// workerd compiles no bytes while it runs: a module has to be imported. All else is the web's.
import compiled from './ujson-napi.wasm';

export function loadWasm(): WebAssembly.Module {
  return compiled;
}
