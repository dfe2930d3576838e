// Bundles app.js into a folder that runs without node_modules:
//
//   node examples/esbuild/build.js [outdir]
//   node examples/esbuild/dist/app.js '{"id": 9007199254740993, "a": 1}'
//
// Where node_modules is deployed too, `external: ['ujson-napi']` is all it takes.
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const outdir = process.argv[2] ?? path.join(__dirname, 'dist');

esbuild.buildSync({
  entryPoints: [path.join(__dirname, 'app.js')],
  bundle: true,
  minify: true,
  platform: 'node',
  outdir,
});

// Alone, the bundle runs on WebAssembly. It prefers a binary that lies beside it, so this copies the
// one for the machine that builds.
process.env.UJSON_NAPI_ENGINE = 'native';
require('ujson-napi');
const binary = Object.keys(require.cache).find((file) => /ujson-napi\.[\w-]+\.node$/.test(file));
fs.copyFileSync(binary, path.join(outdir, path.basename(binary)));
