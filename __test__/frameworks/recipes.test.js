// Runs each block of the page on services, and each recipe that it links to, against the real packages.
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const { ROOT, runNode } = require('../packaging/support');
const { runIsolated } = require('../support/isolated');
const { blocksOf, expectInOrder, read, shownLines } = require('../support/manual');
const { describeWith } = require('../support/needs');
const { PACKAGES, RECIPES, describeWithPackages } = require('./support/packages');

const files = fs.readdirSync(RECIPES).filter((name) => name.endsWith('.mjs'));
const blocks = [
  ...blocksOf('docs/services.md'),
  ...files.map((name) => ({ place: name, code: read(`examples/recipes/${name}`) })),
];
const needsPackages = ({ code }) => PACKAGES.some((name) => code.includes(`from '${name}'`));
const needsFetch = ({ code }) => code.includes('fetch(');
const frameworkBlocks = blocks.filter((block) => !needsPackages(block));

/** Node finds a block's packages from the working folder. */
function expectShownOutput(code, cwd) {
  // The frameworks generate code, so they cannot inherit a ban on that.
  const env = { ...process.env, NODE_OPTIONS: '', FORCE_COLOR: '0' };
  // A package can import itself by name, but the recipes' folder is another package.
  const input = code.replace(/(?<=from ')ujson-napi[^']*/g, (name) =>
    pathToFileURL(require.resolve(name)),
  );
  const shown = shownLines(code, '//');
  expect(shown).not.toEqual([]);
  expectInOrder(runNode(['--input-type=module'], { cwd, env, input, timeout: 120_000 }), shown);
}

function testBlocks(chosen, cwd) {
  test.each(chosen)('$place prints what it shows', ({ code }) => expectShownOutput(code, cwd));
}

testBlocks(
  frameworkBlocks.filter((block) => !needsFetch(block)),
  ROOT,
);

/** `fetch` turns on TCP keep-alive, which Wine 8 refuses. */
async function canFetch() {
  const server = require('node:http').createServer((_, response) => response.end());
  await require('node:events').once(server.listen(0, '127.0.0.1'), 'listening');
  const answer = await fetch(`http://127.0.0.1:${server.address().port}`).catch(() => null);
  server.close().closeAllConnections();
  return answer !== null;
}

const describeWithFetch = describeWith('a fetch that connects', () =>
  runIsolated(canFetch, { load: false }),
);

describeWithFetch('with fetch', () => testBlocks(frameworkBlocks.filter(needsFetch), ROOT));

describeWithPackages('with other packages', () =>
  testBlocks(blocks.filter(needsPackages), RECIPES),
);
