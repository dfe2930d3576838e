// The module lies in the script, so that it is there at once and no bundler needs a setting. It is
// deflated, because a server's compression does poorly on base64: a third more would be sent.
import embedded from 'embedded:wasm';
import { inflateSync } from 'fflate';

export function loadWasm(): WebAssembly.Module {
  const text = atob(embedded);
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  const bytes = inflateSync(deflated);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw new Error(
      `ujson-napi cannot compile its WebAssembly (${String(cause).trim()}). It needs a runtime ` +
        "with WebAssembly SIMD, and under a Content-Security-Policy, 'wasm-unsafe-eval'.",
      { cause },
    );
  }
}
