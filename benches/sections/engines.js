// WebAssembly beside the addon, then in Chromium, and the size of a bundle for browsers.
const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');
const { findChromium, launchChromium, withPage } = require('../../scripts/anywhere/chromium');
const { loadDocuments } = require('../lib/documents');
const { ratio, size, table } = require('../lib/markdown');
const { geometricMean } = require('../lib/stats');
const { raceTable } = require('../lib/timing');

const ROOT = path.join(__dirname, '..', '..');

/** The four jobs, with a copy of the package of their own. */
function jobsOn(engine) {
  process.env.UJSON_NAPI_ENGINE = engine;
  for (const file of ['../..', '../lib/jobs']) delete require.cache[require.resolve(file)];
  return require('../lib/jobs').JOBS;
}

function meansOf(rows) {
  return rows[0].map((_, job) => geometricMean(rows.map((row) => row[job])));
}

function onNode(documents, rounds) {
  const [native, wasm] = ['native', 'wasm'].map(jobsOn);
  const contests = documents.map((document) =>
    native.map(({ name, builtIn, ours, digest }, job) => ({
      name: `${name}, ${document.name}`,
      calls: [builtIn, ours, wasm[job].ours].map((call) => () => call(document)),
      digest,
    })),
  );
  const outcomes = raceTable(contests, rounds);
  const [addon, webAssembly] = [1, 2].map((contender) =>
    meansOf(outcomes.map((row) => row.map(({ speeds }) => speeds[contender]))),
  );
  return { names: native.map(({ name }) => name), addon, webAssembly };
}

function bundle(contents) {
  const stdin = { contents, resolveDir: ROOT };
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false })
    .outputFiles[0].contents;
}

async function inChromium(documents, rounds, scratch) {
  fs.writeFileSync(path.join(scratch, 'index.html'), '<!doctype html>');
  const probe = bundle("export * from './benches/probes/browser.mjs'");
  fs.writeFileSync(path.join(scratch, 'probe.mjs'), probe);
  const files = documents.map(({ bytes }, index) => {
    fs.writeFileSync(path.join(scratch, `${index}.json`), bytes);
    return `${index}.json`;
  });
  const browser = await launchChromium();
  try {
    const speeds = await withPage(browser, scratch, {}, async (page, address) => {
      await page.goto(address);
      const settings = JSON.stringify({ files, rounds });
      return page.evaluate(`import('./probe.mjs').then(({ measure }) => measure(${settings}))`);
    });
    return [`WebAssembly in Chromium ${browser.version()}`, ...meansOf(speeds).map(ratio)];
  } finally {
    await browser.close();
  }
}

module.exports = async function engines({ folder, quick, scratch }) {
  if (!fs.existsSync(path.join(ROOT, 'wasm.js'))) {
    return { blocks: ['Skipped: "npm run build:wasm" has not been run.'] };
  }
  const documents = loadDocuments(folder);
  const rounds = quick ? 3 : 11;
  const { names, addon, webAssembly } = onNode(documents, rounds);
  const rows = [
    ['The addon', ...addon.map(ratio)],
    ['WebAssembly', ...webAssembly.map(ratio)],
    ['WebAssembly over the addon', ...webAssembly.map((speed, job) => ratio(speed / addon[job]))],
  ];
  const hasBrowser =
    findChromium() !== undefined && fs.existsSync(path.join(ROOT, 'scripts/anywhere/node_modules'));
  if (hasBrowser) rows.push(await inChromium(documents, rounds, scratch));
  const smallest = bundle("export { dumps, loads } from 'ujson-napi'");
  return {
    blocks: [
      "The built-in's time over ours, as a geometric mean over the documents.",
      table(['Engine', ...names], rows),
      ...(hasBrowser
        ? []
        : ['Chromium is skipped: "npm run check:anywhere" installs what it needs.']),
      `A minified bundle of \`loads\` and \`dumps\` for browsers has ${size(smallest.length)}, or ` +
        `${size(gzipSync(smallest).length)} gzipped, with the module.`,
    ],
  };
};
