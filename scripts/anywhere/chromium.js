const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
};

/** The program in $UJSON_CHROMIUM, or else `chromium` on the PATH. */
function findChromium() {
  const onPath = process.env.PATH.split(path.delimiter).map((bin) => path.join(bin, 'chromium'));
  return process.env.UJSON_CHROMIUM ?? onPath.find((file) => fs.existsSync(file));
}

function installChromiumIfAbsent() {
  if (findChromium() !== undefined) return;
  if (process.getuid?.() !== 0) throw new Error('Install chromium, or set UJSON_CHROMIUM');
  const apt = (...args) =>
    execFileSync('apt-get', ['-qq', '-o', 'Acquire::Retries=3', ...args], {
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  apt('update');
  apt('install', '--yes', '--no-install-recommends', 'chromium');
}

function launchChromium() {
  const { chromium } = require('playwright-core');
  return chromium.launch({ executablePath: findChromium(), args: ['--disable-quic'] });
}

/** Serves `folder` on loopback with `headers`, and calls `use` with a blank page and the address. */
async function withPage(browser, folder, headers, use) {
  const server = http.createServer((request, response) => {
    const file = path.join(folder, new URL(request.url, 'http://localhost').pathname);
    fs.readFile(file, (error, content) => {
      const type = TYPES[path.extname(file)] ?? 'application/octet-stream';
      response.writeHead(error ? 404 : 200, { ...headers, 'content-type': type }).end(content);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const page = await browser.newPage();
  try {
    return await use(page, `http://127.0.0.1:${server.address().port}/index.html`);
  } finally {
    await page.close();
    server.close();
    server.closeAllConnections();
  }
}

/** Opens the folder's index.html, and returns the title that it sets, or its uncaught error. */
function titleOf(browser, folder, policy) {
  const headers = policy ? { 'content-security-policy': policy } : {};
  return withPage(browser, folder, headers, async (page, address) => {
    let failure;
    page.on('pageerror', (error) => (failure = error.message));
    await page.goto(address);
    for (let tries = 0; tries < 600 && failure === undefined; tries++) {
      const title = await page.title();
      if (title !== '') return title;
      await page.waitForTimeout(100);
    }
    return failure ?? 'no title after a minute';
  });
}

module.exports = { findChromium, installChromiumIfAbsent, launchChromium, titleOf, withPage };
