// A throwaway npm registry on loopback. It has no uplinks, so it serves only what it is given.
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { runServer } = require('verdaccio');

/** Starts the registry. `npmFlags` point npm at it alone, with a cache and settings of their own. */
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
  const settings = path.join(folder, 'npmrc');
  // npm will not publish without a token, although this registry asks for none.
  fs.writeFileSync(settings, `${address}:_authToken=none\n`);
  return {
    npmFlags: [
      `--registry=http:${address}`,
      `--userconfig=${settings}`,
      `--cache=${path.join(folder, 'cache')}`,
      '--noproxy=127.0.0.1',
    ],
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

module.exports = { startRegistry };
