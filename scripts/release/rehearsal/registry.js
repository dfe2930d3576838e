// A throwaway npm registry on loopback. It has no uplinks, so it serves only what it is given.
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { runServer } = require('verdaccio');

/**
 * Drops the connection of upload number `stored`, once the package is stored but before npm hears
 * so. That is the worst moment: npm reports a failure, and yet the version is taken.
 */
function cutOffAfter(server, stored) {
  let uploads = 0;
  server.prependListener('request', (request, response) => {
    if (request.method === 'PUT' && ++uploads === stored) {
      response.end = () => request.socket.destroy();
    }
  });
}

/** Starts the registry. Its flags point npm and pnpm at it alone, with caches of their own. */
async function startRegistry(folder) {
  fs.mkdirSync(folder);
  const server = await runServer({
    self_path: folder,
    storage: path.join(folder, 'storage'),
    uplinks: {},
    packages: { '**': { access: '$all', publish: '$all' } },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const address = `//127.0.0.1:${server.address().port}/`;
  const url = `http:${address}`;
  const settings = path.join(folder, 'npmrc');
  // npm will not publish without a token, although this registry asks for none.
  fs.writeFileSync(settings, `${address}:_authToken=none\n`);
  // Flags, because they outrank every other setting: nothing may reach a real registry.
  const registryFlags = [`--registry=${url}`, `--@ujson-napi:registry=${url}`];
  return {
    url,
    npmFlags: [
      ...registryFlags,
      `--userconfig=${settings}`,
      `--cache=${path.join(folder, 'cache')}`,
      '--noproxy=127.0.0.1',
      '--fetch-retries=0',
    ],
    pnpmFlags: [
      `--registry=${url}`,
      `--store-dir=${path.join(folder, 'pnpm-store')}`,
      `--config.cache-dir=${path.join(folder, 'pnpm-cache')}`,
      `--config.userconfig=${settings}`,
    ],
    cutOffAfter: (stored) => cutOffAfter(server, stored),
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

module.exports = { startRegistry };
