const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');

function configFor(wasm, { date, flags }) {
  return `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "main", worker = (
      modules = [(name = "worker.js", esModule = embed "worker.js"), (name = "${wasm}", wasm = embed "${wasm}")],
      compatibilityDate = "${date}",
      compatibilityFlags = ${JSON.stringify(flags)},
    )),
    (name = "internet", network = (allow = [])),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;
}

/** Serves the worker.js and the WebAssembly in `folder`, and returns the answer to one request. */
async function askWorker(folder, compatibility) {
  const wasm = fs.readdirSync(folder).find((file) => file.endsWith('.wasm'));
  fs.writeFileSync(path.join(folder, 'config.capnp'), configFor(wasm, compatibility));
  const server = spawn(require('workerd').default, ['serve', 'config.capnp', '--control-fd=3'], {
    cwd: folder,
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
    timeout: 60_000,
  });
  try {
    const [event] = await Promise.race([once(server.stdio[3], 'data'), once(server, 'exit')]);
    if (!Buffer.isBuffer(event)) throw new Error('workerd ended before it listened');
    return await (await fetch(`http://127.0.0.1:${JSON.parse(event).port}/`)).text();
  } finally {
    server.kill('SIGKILL');
  }
}

module.exports = { askWorker };
