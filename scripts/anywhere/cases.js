// Each case gets the `project`, an empty folder `out` with no node_modules above it, and a `browser`.
// It returns what the program said, which has to match the pattern before it.
const fs = require('node:fs');
const path = require('node:path');
const { esbuild, gzippedSize, ncc, trace, vite, webpack } = require('./bundlers');
const { titleOf } = require('./chromium');
const { ROOT, run, runNode } = require('./project');
const { askWorker } = require('./workerd');

const NATIVE = /^native, files$/;
const WASM = /^wasm, files$/;
const IN_PAGE = /^wasm, no files, eval$/;
const MOST_GZIPPED_BYTES = 160_000;
const NEWEST_NODE = path.join(ROOT, '.ci', 'runtimes', 'node_modules', 'node26', 'bin', 'node');

function esbuildForNode(format, name) {
  return async ({ project, out }) => {
    const outfile = path.join(out, name);
    await esbuild(project, 'server.mjs', { platform: 'node', format, outfile });
    return runNode([name], out);
  };
}

function traced(layout) {
  return async (place) => {
    await trace(place[layout], 'server.mjs', place.out);
    return runNode(['server.mjs'], place.out);
  };
}

function writePage(out, head) {
  fs.writeFileSync(path.join(out, 'index.html'), `<!doctype html>${head}`);
}

function esbuildForPage(policy) {
  return async ({ project, out, browser }) => {
    await esbuild(project, 'page.mjs', { outdir: out });
    writePage(out, '<script src="page.js"></script>');
    return titleOf(await browser(), out, policy);
  };
}

function inWorkerd(date, flags) {
  return async ({ project, out }) => {
    // As Wrangler bundles.
    const conditions = ['workerd', 'worker', 'browser'];
    const loader = { '.wasm': 'copy' };
    await esbuild(project, 'worker.mjs', { format: 'esm', conditions, loader, outdir: out });
    return askWorker(out, { date, flags });
  };
}

const CASES = {
  node: [NATIVE, ({ project }) => runNode(['server.mjs'], project)],
  'no-addons': [WASM, ({ project }) => runNode(['--no-addons', 'server.mjs'], project)],
  'no-addons-command': [
    /^\[18446744073709551616\]$/,
    ({ project, out }) => {
      fs.writeFileSync(path.join(out, 'a.json'), '[ 18446744073709551616 ]');
      const command = path.join(project, 'node_modules', '.bin', 'ujson');
      return runNode(['--no-addons', command, '--compact', 'a.json'], out);
    },
  ],

  'esbuild-cjs': [WASM, esbuildForNode('cjs', 'server.js')],
  'esbuild-esm': [WASM, esbuildForNode('esm', 'server.mjs')],
  'webpack-node': [
    WASM,
    async ({ project, out }) => {
      await webpack(project, 'server.mjs', 'node', out);
      return runNode(['main.js'], out);
    },
  ],
  ncc: [
    /^(native|wasm), files$/,
    async ({ project, out }) => {
      await ncc(project, 'server.mjs', out);
      return runNode(['server.mjs'], out);
    },
  ],
  nft: [NATIVE, traced('project')],
  'nft-tarball': [NATIVE, traced('projectFromTarball')],
  'single-executable': [
    WASM,
    async ({ project, out }) => {
      await esbuild(project, 'server.mjs', { platform: 'node', outdir: out });
      fs.writeFileSync(path.join(out, 'sea.json'), '{ "main": "server.js", "output": "server" }');
      await run(NEWEST_NODE, ['--build-sea', 'sea.json'], out);
      fs.rmSync(path.join(out, 'server.js'));
      return run(path.join(out, 'server'), [], out);
    },
  ],

  'chromium-esbuild': [IN_PAGE, esbuildForPage()],
  'chromium-no-eval': [
    /^wasm, no files, no eval$/,
    esbuildForPage("script-src 'self' 'wasm-unsafe-eval'"),
  ],
  'chromium-no-wasm': [
    /^ujson-napi cannot compile .*'wasm-unsafe-eval'/s,
    esbuildForPage("script-src 'self'"),
  ],
  'chromium-webpack': [
    IN_PAGE,
    async ({ project, out, browser }) => {
      await webpack(project, 'page.mjs', 'web', out);
      writePage(out, '<script src="main.js"></script>');
      return titleOf(await browser(), out);
    },
  ],
  'chromium-vite': [
    IN_PAGE,
    async ({ project, out, browser }) => {
      await vite(project, out);
      return titleOf(await browser(), out);
    },
  ],
  'chromium-unbundled': [
    IN_PAGE,
    async ({ project, out, browser }) => {
      for (const file of ['page.mjs', 'tour.mjs', 'node_modules/ujson-napi/web.mjs']) {
        fs.copyFileSync(path.join(project, file), path.join(out, path.basename(file)));
      }
      const map = '<script type="importmap">{ "imports": { "ujson-napi": "./web.mjs" } }</script>';
      writePage(out, `${map}<script type="module" src="page.mjs"></script>`);
      return titleOf(await browser(), out);
    },
  ],

  workerd: [/^wasm, no files$/, inWorkerd('2024-01-01', [])],
  'workerd-nodejs-compat': [/^wasm, no files$/, inWorkerd('2026-01-01', ['nodejs_compat'])],

  'types-for-web': [
    /^compiles$/,
    async ({ project }) => {
      const tsc = path.join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
      const settings = '--noEmit --strict --module preserve --target es2022 --lib es2022,dom';
      await runNode([tsc, ...settings.split(' '), 'typed-for-web.mts'], project);
      return 'compiles';
    },
  ],
  size: [
    /, within the limit$/,
    async ({ project }) => {
      const size = await gzippedSize(project);
      return `${size} bytes gzipped, ${size < MOST_GZIPPED_BYTES ? 'within' : 'over'} the limit`;
    },
  ],
};

module.exports = { CASES };
