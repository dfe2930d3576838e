// Starts an app of any of the three frameworks on loopback, and sends it requests.
const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');

const HOST = '127.0.0.1';
const LONGEST_BODY = 200_000;

async function startFastify({ server, options, before, routes, handler }, isAdapted) {
  const app = require('fastify')({ ...server });
  await before?.(app);
  // Not awaited, as in many apps: the routes are then declared before the plugin has run.
  if (isAdapted) app.register(require('ujson-napi/fastify'), options);
  if (handler) app.all('/', (request, reply) => void reply.send(handler(request.body)));
  await routes?.(app);
  await app.listen({ host: HOST, port: 0 });
  return app.server;
}

/** All that an error handler can learn. */
function describeError(error) {
  const { name, message, status, statusCode, expose } = error;
  const isSyntaxError = error instanceof SyntaxError;
  const own = Object.entries(error).toSorted(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify({ name, message, isSyntaxError, status, statusCode, expose, own });
}

async function startExpress(express, { settings, options, before, routes, handler }, isAdapted) {
  const app = express();
  for (const [name, value] of Object.entries(settings ?? {})) app.set(name, value);
  before?.(app, express);
  const json = isAdapted ? require('ujson-napi/express').json : express.json;
  app.use(json(options));
  if (handler) app.all('/', (request, response) => void response.json(handler(request.body)));
  routes?.(app, express, json);
  app.use((error, _request, response, _next) => {
    response.status(error.status ?? 500).end(describeError(error));
  });
  const server = app.listen(0, HOST);
  await once(server, 'listening');
  return server;
}

function start(framework, testCase, isAdapted) {
  if (testCase.start) return testCase.start(framework, isAdapted);
  if (framework === 'fastify') return startFastify(testCase, isAdapted);
  return startExpress(require(framework), testCase, isAdapted);
}

/** Calls `use(port)` with the app of a case running. */
async function withServer(framework, testCase, isAdapted, use) {
  const server = await start(framework, testCase, isAdapted);
  try {
    return await use(server.address().port);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

function open(port, { body, method = body === undefined ? 'GET' : 'POST', path, headers }) {
  const type = body === undefined ? {} : { 'content-type': 'application/json' };
  headers = { ...type, ...headers };
  return http.request({ host: HOST, port, agent: false, method, path, headers });
}

async function send(port, request) {
  const [response] = await once(open(port, request).end(request.body), 'response');
  const { date: _, ...headers } = response.headers;
  // Jest would take minutes to show how a much longer one differs.
  const body = (await text(response)).slice(0, LONGEST_BODY);
  return { status: response.statusCode, headers, body };
}

module.exports = { open, send, withServer };
