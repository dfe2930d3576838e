// TypeScript has WebAssembly only in its library for browsers, which would hide misuse of the DOM.
declare namespace WebAssembly {
  class Module {
    constructor(bytes: Uint8Array);
  }
  class Instance {
    constructor(module: Module, imports: object);
    readonly exports: unknown;
  }
  class RuntimeError extends Error {}
}

/** The module as the build embeds it for browsers: deflated, then in base64. */
declare module 'embedded:wasm' {
  const text: string;
  export default text;
}

declare module '*.wasm' {
  const module: WebAssembly.Module;
  export default module;
}
