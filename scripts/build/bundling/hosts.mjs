// Rollup plugins that fit the one source to each host.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve, sep } from 'node:path';

/**
 * A bundler that turns index.js into an ES module leaves it no `require` for Node's own modules, and
 * `process.getBuiltinModule` (since Node 20.16) needs none. `node:module` stays as it is, since file
 * tracers must recognise it.
 */
export function builtInsWithoutRequire() {
  return {
    name: 'built-ins-without-require',
    renderChunk: (code) =>
      code.replace(
        /require\(('node:(?!module')[\w/]+')\)/g,
        '(process.getBuiltinModule?.($1) ?? require($1))',
      ),
  };
}

/** An import of src/host/`from`/X gets src/host/`to`/X, if there is one. */
export function replaceHost(from, to) {
  return {
    name: `host-${to}`,
    resolveId(id, importer) {
      if (!id.startsWith('.') || importer === undefined) return null;
      const file = resolve(dirname(importer), id);
      const twin = file.replace(`${sep}host${sep}${from}${sep}`, `${sep}host${sep}${to}${sep}`);
      return twin !== file && existsSync(twin) ? twin : null;
    },
  };
}

export function refuseNodeModules() {
  return {
    name: 'refuse-node-modules',
    resolveId(id, importer) {
      if (id.startsWith('node:')) this.error(`${importer} imports ${id}, which the web lacks`);
    },
  };
}

/** In base64. Zopfli takes two seconds, and its output is 6 KB shorter than zlib's best. */
async function deflated(bytes) {
  const { default: zopfli } = await import('@gfx/zopfli');
  return Buffer.from(
    await zopfli.deflateAsync(bytes, { numiterations: 5, blocksplittingmax: 0 }),
  ).toString('base64');
}

/** Supplies the two imports of src/host/web/wasm.ts. */
export function embedWasm(bytes) {
  const fflate = dirname(createRequire(import.meta.url).resolve('fflate/package.json'));
  const ids = { 'embedded:wasm': '\0wasm', fflate: resolve(fflate, 'esm', 'browser.js') };
  const licence = readFileSync(resolve(fflate, 'LICENSE'), 'utf8').trim();
  return {
    name: 'embed-wasm',
    resolveId: (id) => ids[id],
    load: async (id) => (id === '\0wasm' ? `export default '${await deflated(bytes)}';` : null),
    banner: `/*! This file includes part of fflate.\n\n${licence} */`,
  };
}

/** Writes files beside a bundle. */
export function emit(files) {
  return {
    name: 'emit',
    generateBundle() {
      for (const [fileName, source] of Object.entries(files)) {
        this.emitFile({ type: 'asset', fileName, source });
      }
    },
  };
}
