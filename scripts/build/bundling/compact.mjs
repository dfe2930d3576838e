import { transform } from 'esbuild';

/**
 * V8 scans all of a file before it runs any, so a shorter one loads sooner. The names of top-level
 * functions, classes and methods stay, for stack traces. So do short lines, since Node prints the
 * line that an uncaught error came from. The output is ASCII, which V8 keeps in half the space.
 */
export function compact() {
  const options = { minify: true, lineLimit: 100, target: 'es2022', charset: 'ascii' };
  return {
    name: 'compact',
    renderChunk: { order: 'post', handler: async (code) => (await transform(code, options)).code },
  };
}
