// Each bundles a program of `project` into `out`. Only the input, the output and the platform are
// set, and a warning is a failure.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { gzipSync } = require('node:zlib');

async function esbuild(project, entry, options) {
  const { warnings, outputFiles } = await require('esbuild').build({
    absWorkingDir: project,
    entryPoints: [entry],
    bundle: true,
    ...options,
  });
  assert.deepEqual(warnings, []);
  return outputFiles;
}

async function webpack(project, entry, target, out) {
  const config = { context: project, entry: `./${entry}`, target, output: { path: out } };
  const stats = await promisify(require('webpack'))({ mode: 'production', ...config });
  const { errors, warnings } = stats.compilation;
  // webpack advises against any script of over 244 KiB before compression.
  const isAboutSize = ({ name }) => /SizeLimit|NoAsyncChunks/.test(name);
  assert.deepEqual([...errors, ...warnings.filter((warning) => !isAboutSize(warning))], []);
}

async function vite(project, out) {
  const { build, createLogger } = await import('vite');
  const warnings = [];
  const warn = (warning) => warnings.push(warning);
  const customLogger = { ...createLogger('error'), warn, warnOnce: warn };
  await build({ root: project, build: { outDir: out, emptyOutDir: false }, customLogger });
  assert.deepEqual(warnings, []);
}

async function ncc(project, entry, out) {
  const { code, assets } = await require('@vercel/ncc')(path.join(project, entry), {
    cache: false,
    quiet: true,
  });
  for (const [name, { source }] of Object.entries(assets)) {
    fs.mkdirSync(path.dirname(path.join(out, name)), { recursive: true });
    fs.writeFileSync(path.join(out, name), source);
  }
  fs.writeFileSync(path.join(out, entry), code);
}

/** Copies just the files that @vercel/nft finds, as a deployment to Vercel or Netlify does. */
async function trace(project, entry, out) {
  const { nodeFileTrace } = require('@vercel/nft');
  const { fileList } = await nodeFileTrace([path.join(project, entry)], { base: project });
  for (const file of fileList) fs.cpSync(path.join(project, file), path.join(out, file));
}

/** Of a minified bundle for browsers with `loads` and `dumps`. */
async function gzippedSize(project) {
  const options = { format: 'esm', minify: true, write: false };
  const [bundle] = await esbuild(project, 'smallest.mjs', options);
  return gzipSync(bundle.contents).length;
}

module.exports = { esbuild, gzippedSize, ncc, trace, vite, webpack };
