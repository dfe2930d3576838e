// The same routes in the stock frameworks and with the adapters. Each server has a process of its
// own, and this process loads them in turn, over loopback.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { digest } = require('../lib/equality');
const { ratio, size, table } = require('../lib/markdown');
const { messagesOf } = require('../lib/messages');
const { checkContest, raceMeasures, secondsOf } = require('../lib/timing');
const { longRows } = require('../lib/workloads');

const SERVER = require.resolve('../probes/server');
const VARIANTS = ['stock', 'default', 'exact'];
const ROW_COUNT = 1000;
const CONNECTIONS = 4;
/** As for traffic, a server is warm once this much has passed through it. */
const WARM_UP_BYTES = 80e6;
const MOST_WARM_UP_REQUESTS = 10_000;
const TURN_MILLISECONDS = 150;
const TIMEOUT_MILLISECONDS = 10_000;

function portOf(server) {
  return new Promise((resolve, reject) => {
    server.once('message', resolve);
    server.once('exit', (code) => reject(new Error(`a server ended with exit code ${code}`)));
  });
}

/**
 * Sends requests on one connection until `nextRequest` has none. Node's HTTP client would be slower
 * than the server, and hide the difference.
 */
async function converse(port, nextRequest, onBodyChunk) {
  const socket = net.connect({ host: '127.0.0.1', port, noDelay: true });
  socket.setTimeout(TIMEOUT_MILLISECONDS, () => socket.destroy(new Error('a request timed out')));
  const ask = () => {
    const request = nextRequest();
    if (request) socket.write(request);
    else socket.end();
  };
  let missing = 0;
  socket.on('data', (chunk) => {
    if (missing === 0) {
      const headLength = chunk.indexOf('\r\n\r\n') + 4;
      const head = chunk.toString('latin1', 0, headLength);
      if (!head.startsWith('HTTP/1.1 200')) return socket.destroy(new Error(`got ${head}`));
      missing = Number(/content-length: (\d+)/i.exec(head)[1]);
      chunk = chunk.subarray(headLength);
    }
    onBodyChunk?.(chunk);
    missing -= chunk.length;
    if (missing === 0) ask();
  });
  ask();
  await once(socket, 'close');
}

async function allAnswers(port, requests) {
  const chunks = [];
  const pending = requests.values();
  await converse(
    port,
    () => pending.next().value,
    (chunk) => chunks.push(chunk),
  );
  return Buffer.concat(chunks);
}

function keepBusy(port, nextRequest) {
  return Promise.all(Array.from({ length: CONNECTIONS }, () => converse(port, nextRequest)));
}

function warmUp(port, requests, count) {
  let sent = 0;
  return keepBusy(port, () => sent < count && requests[sent++ % requests.length]);
}

async function secondsPerRequest(port, requests, milliseconds) {
  const end = performance.now() + milliseconds;
  let sent = 0;
  const nextRequest = () => performance.now() < end && requests[sent++ % requests.length];
  return (await secondsOf(() => keepBusy(port, nextRequest))) / sent;
}

function routesOf(label, set, messages) {
  const bodies = messages.map((message) => Buffer.from(JSON.stringify(message)));
  const bytes = Math.round(bodies.reduce((sum, body) => sum + body.length, 0) / bodies.length);
  const head = (line, fields = '') => Buffer.from(`${line} HTTP/1.1\r\nhost: a\r\n${fields}\r\n`);
  const postTo = (path) => (body) => {
    const fields = `content-type: application/json\r\ncontent-length: ${body.length}\r\n`;
    return Buffer.concat([head(`POST ${path}`, fields), body]);
  };
  const gets = bodies.map((_, at) => head(`GET /${set}/${at}`));
  return {
    reads: { name: `reads ${label}`, bytes, requests: bodies.map(postTo(`/${set}`)) },
    validates: {
      name: `validates ${label}`,
      bytes,
      requests: bodies.map(postTo(`/checked/${set}`)),
    },
    returns: { name: `returns ${label}`, bytes, requests: gets },
  };
}

async function cellsOf({ name, bytes, requests }, ports, rounds) {
  await checkContest({
    name,
    calls: ports.map((port) => () => allAnswers(port, requests)),
    digest,
  });
  const warmUpCount = Math.min(WARM_UP_BYTES / bytes, MOST_WARM_UP_REQUESTS);
  await Promise.all(ports.map((port) => warmUp(port, requests, warmUpCount)));
  const measures = ports.map((port) => () => secondsPerRequest(port, requests, TURN_MILLISECONDS));
  const { seconds, speeds } = await raceMeasures(measures, rounds);
  return [name, size(bytes), (1 / seconds[0]).toFixed(0), ...speeds.slice(1).map(ratio)];
}

async function rowsOf(framework, routes, messagesFile, rounds) {
  const label = `${framework} ${require(`${framework}/package.json`).version}`;
  const servers = VARIANTS.map((variant) => fork(SERVER, [framework, variant, messagesFile]));
  try {
    const ports = await Promise.all(servers.map(portOf));
    const rows = [];
    for (const route of routes) rows.push([label, ...(await cellsOf(route, ports, rounds))]);
    return rows;
  } finally {
    for (const server of servers) server.kill();
  }
}

module.exports = async function service({ quick, scratch }) {
  const webhooks = messagesOf('webhooks').map((text) => JSON.parse(text));
  const sets = { webhooks, rows: [longRows(ROW_COUNT)], small: [{ ok: true, id: 4711 }] };
  const messagesFile = path.join(scratch, 'messages.json');
  fs.writeFileSync(messagesFile, JSON.stringify(sets));
  const webhook = routesOf('a webhook', 'webhooks', sets.webhooks);
  const rows = routesOf(`${ROW_COUNT} rows`, 'rows', sets.rows);
  const common = [
    webhook.reads,
    rows.reads,
    routesOf('a small reply', 'small', sets.small).returns,
    webhook.returns,
    rows.returns,
    routesOf(`${ROW_COUNT} rows with Dates`, 'dated', sets.rows).returns,
  ];
  const routes = { fastify: [webhook.validates, rows.validates, ...common], express: common };
  const lines = [];
  for (const framework of Object.keys(routes)) {
    lines.push(...(await rowsOf(framework, routes[framework], messagesFile, quick ? 3 : 9)));
  }
  return {
    blocks: [
      `Stock's requests a second over ${CONNECTIONS} connections, and the adapter's over those.`,
      table(['Framework', 'Route', 'Size', ...VARIANTS], lines, 2),
    ],
  };
};
