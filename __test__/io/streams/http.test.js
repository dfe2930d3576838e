// Requests and responses are streams with rules of their own.
const { once } = require('node:events');
const http = require('node:http');
const { dumpAsync, loadAsync } = require('../../..');
const { makeRows } = require('../helpers');

let server;
afterEach(() => {
  server.closeAllConnections();
  server.close();
});

/** Serves `handle` on loopback, and posts `body` to it. `handled` is the handler's own outcome. */
async function post(handle, body) {
  server = http.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const handled = once(server, 'request').then((pair) => handle(...pair).catch((error) => error));
  const request = http.request({ host: '127.0.0.1', port: server.address().port, method: 'POST' });
  const [response] = await once(request.end(body), 'response');
  return { response, handled };
}

test('a request is read and answered', async () => {
  const rows = makeRows(10_000);
  const echo = async (request, reply) => dumpAsync(await loadAsync(request), reply);
  const { response, handled } = await post(echo, JSON.stringify(rows));
  expect(await loadAsync(response)).toEqual(rows);
  expect(await handled).toBeUndefined();
});

test('a bad request can still be answered', async () => {
  const refuse = (request, reply) =>
    loadAsync(request).catch(({ pos }) => dumpAsync({ pos }, reply.writeHead(400)));
  const { response } = await post(refuse, '{"a": oops, "b": "and some more text after it"}');
  expect(response.statusCode).toBe(400);
  expect(await loadAsync(response)).toEqual({ pos: 6 });
});

test('a client that leaves stops an endless export', async () => {
  const endless = (function* () {
    for (;;) yield 'row';
  })();
  const { response, handled } = await post((_, reply) =>
    dumpAsync(endless, reply, { lines: true }),
  );
  response.destroy();
  expect(await handled).toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
  expect(endless.next().done).toBe(true);
});
