// The same Fastify routes on the built-in JSON and on ours. Each server has a process of its own,
// and this process loads them in turn, over loopback.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const { buffer } = require('node:stream/consumers');
const { digestOfJson } = require('../lib/equality');
const { ratio, size, table } = require('../lib/markdown');
const { loadPeer } = require('../lib/peers');
const { checkContest, raceMeasures, secondsOf } = require('../lib/timing');
const { longRows, times } = require('../lib/workloads');

const SERVER = require.resolve('../probes/server');
const ROW_COUNT = 1000;
const CONNECTIONS = 4;
const TURN_MILLISECONDS = 400;
const MOST_REQUESTS_IN_A_TURN = 10_000;
const TIMEOUT_MILLISECONDS = 10_000;

const agent = new http.Agent({ keepAlive: true, maxSockets: CONNECTIONS });

function portOf(server) {
  return new Promise((resolve, reject) => {
    server.once('message', resolve);
    server.once('exit', (code) => reject(new Error(`a server ended with exit code ${code}`)));
  });
}

async function send(port, { method, path, body }) {
  const headers = body && { 'content-type': 'application/json' };
  const request = http.request({ host: '127.0.0.1', port, method, path, headers, agent });
  request.setTimeout(TIMEOUT_MILLISECONDS, () => request.destroy(new Error(`${path} timed out`)));
  const [response] = await once(request.end(body), 'response');
  if (response.statusCode !== 200) throw new Error(`${path} answered ${response.statusCode}`);
  return response;
}

/** Keeps every connection busy for one turn. */
async function secondsPerRequest(port, route) {
  const end = performance.now() + TURN_MILLISECONDS;
  let requests = 0;
  const keepBusy = async () => {
    while (performance.now() < end && requests < MOST_REQUESTS_IN_A_TURN) {
      requests++;
      await once((await send(port, route)).resume(), 'end');
    }
  };
  return (await secondsOf(() => Promise.all(times(CONNECTIONS, keepBusy)))) / requests;
}

function routesOf(label, path, rows) {
  const body = Buffer.from(JSON.stringify(rows));
  return [
    { name: `returns ${label} rows`, bytes: body.length, method: 'GET', path },
    { name: `reads ${label} rows`, bytes: body.length, method: 'POST', path, body },
  ];
}

async function rowOf(route, ports, rounds) {
  const calls = ports.map((port) => async () => buffer(await send(port, route)));
  await checkContest({ name: route.name, calls, digest: digestOfJson });
  const measures = ports.map((port) => () => secondsPerRequest(port, route));
  for (const warmUp of measures) await warmUp();
  const { seconds, speeds } = await raceMeasures(measures, rounds);
  const rates = seconds.map((time) => (1 / time).toFixed(0));
  return [route.name, size(route.bytes), ...rates, ratio(speeds[1])];
}

module.exports = async function service({ quick }) {
  const { label, skipped } = await loadPeer('fastify');
  if (skipped) return { blocks: [`${label} was ${skipped}.`] };
  const routes = [
    ...routesOf('ASCII', '/rows/ascii', longRows(ROW_COUNT)),
    ...routesOf(
      'international',
      '/rows/international',
      longRows(ROW_COUNT, { international: true }),
    ),
  ];
  const servers = ['builtIn', 'ours'].map((codec) => fork(SERVER, [codec, String(ROW_COUNT)]));
  const rows = [];
  try {
    const ports = await Promise.all(servers.map(portOf));
    for (const route of routes) rows.push(await rowOf(route, ports, quick ? 1 : 7));
  } finally {
    agent.destroy();
    for (const server of servers) server.kill();
  }
  return {
    blocks: [
      `Requests a second, with ${ROW_COUNT} rows in each, on ${label} over ${CONNECTIONS} connections.`,
      table(['Route', 'Size', 'built-in', 'ujson-napi', 'Ratio'], rows),
    ],
  };
};
