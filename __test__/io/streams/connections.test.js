// Sockets, HTTP/1 and HTTP/2, on loopback: what is read from may still have to carry an answer.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const http2 = require('node:http2');
const net = require('node:net');
const { Duplex } = require('node:stream');
const { text } = require('node:stream/consumers');
const { dumpAsync, iterload, loadAsync } = require('../../..');
const { collect, makeRows, PLAIN } = require('../helpers');

const rows = makeRows(20_000);
const CUT = { code: expect.stringMatching(/PREMATURE_CLOSE|ECONNRESET|EPIPE|ECANCELED|ERR_HTTP2/) };
const cleanUps = [];
afterEach(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));

/** Listens on loopback. `handled` is what `handle` returns or throws for the first `event`. */
async function serve(server, event, handle) {
  server.on('connection', (socket) => cleanUps.push(() => socket.destroy()));
  cleanUps.push(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const handled = new Promise((resolve) => {
    server.once(event, (...args) => resolve(handle(...args).catch((error) => error)));
  });
  return { address: { host: '127.0.0.1', port: server.address().port }, handled };
}

async function requestHttp2(event, handle, method = 'GET') {
  const { address, handled } = await serve(http2.createServer(), event, handle);
  const session = http2.connect(`http://${address.host}:${address.port}`);
  cleanUps.unshift(() => session.destroy());
  const request = session.request({ ':method': method }).on('error', () => {});
  return { request, handled };
}

const closed = (stream) => new Promise((resolve) => stream.on('close', resolve));

/** Reads until the first bytes have come, and then gives up, as a time limit would. */
function readAndGiveUp(source) {
  const controller = new AbortController();
  const on_progress = () => setImmediate(() => controller.abort('late'));
  return loadAsync(source, { signal: controller.signal, on_progress }).catch((reason) => reason);
}

const FAILED_READS = [
  ['bad text', '[oops] ', (source) => loadAsync(source).catch(({ pos }) => pos), 1],
  ['an abort', '[1, 2, ', readAndGiveUp, 'late'],
  [
    'a loop that is left',
    '[7, 8, ',
    async (source) => {
      for await (const item of iterload(source)) return item;
    },
    7,
  ],
];

describe('a socket', () => {
  test.each([
    ['loadAsync', loadAsync],
    ['iterload', (socket) => collect(iterload(socket))],
  ])('that is half open is answered after %s', async (_, read) => {
    const echo = async (socket) => dumpAsync(await read(socket), socket);
    const server = net.createServer({ allowHalfOpen: true });
    const { address, handled } = await serve(server, 'connection', echo);
    expect(await text(net.connect(address).end('[1, 2]'))).toBe('[1,2]');
    expect(await handled).toBeUndefined();
  });

  test.each(FAILED_READS)('is answered after %s, and then closes', async (_, sent, read, seen) => {
    const { address, handled } = await serve(net.createServer(), 'connection', async (socket) => {
      const outcome = await read(socket);
      await Promise.all([closed(socket), dumpAsync(outcome, socket)]);
    });
    const client = net.connect(address);
    client.write(sent);
    expect(JSON.parse(await text(client))).toBe(seen);
    expect(await handled).toBeUndefined();
  });
});

test('another duplex stream lives until its writable side has finished', async () => {
  const stream = new Duplex({
    read: () => stream.push('oops '),
    write: (_chunk, _encoding, done) => done(),
  });
  await expect(loadAsync(stream)).rejects.toThrow(SyntaxError);
  expect(stream.destroyed).toBe(false);
  await dumpAsync(1, stream);
  expect(stream.destroyed).toBe(true);
});

test("a child's output is closed when the loop is left", async () => {
  const script = "process.stdout.on('error', process.exit); setInterval(console.log, 1, 1)";
  const child = spawn(process.execPath, ['-e', script]);
  cleanUps.push(() => child.kill());
  for await (const item of iterload(child.stdout, { lines: true })) if (item) break;
  expect(child.stdout.destroyed).toBe(true);
});

describe('HTTP/1', () => {
  test.each(FAILED_READS)('a request is answered after %s', async (_, sent, read, seen) => {
    const { address } = await serve(http.createServer(), 'request', async (request, reply) => {
      await dumpAsync([await read(request), request.socket.remoteAddress], reply.writeHead(408));
    });
    const request = http.request({ ...address, method: 'POST' }).on('error', () => {});
    request.write(sent);
    const [response] = await once(request, 'response');
    expect(await loadAsync(response)).toEqual([seen, '127.0.0.1']);
  });

  test('a client can finish sending a long body that was refused', async () => {
    const { address } = await serve(http.createServer(), 'request', async (request, reply) => {
      await loadAsync(request, { max_bytes: 10 }).catch(() => reply.writeHead(413).end());
    });
    const request = http.request({ ...address, method: 'POST' }).end(Buffer.alloc(2e7, ' '));
    const [[response]] = await Promise.all([once(request, 'response'), once(request, 'finish')]);
    expect(response.statusCode).toBe(413);
    request.destroy();
  });

  test.each([true, false])('a client that leaves before the last byte (end: %p)', async (end) => {
    const { address, handled } = await serve(http.createServer(), 'request', async (_, reply) => {
      // Takes everything without asking to wait, so that only the last wait can notice.
      const { write } = http.ServerResponse.prototype;
      reply.write = (chunk, done) => write.call(reply, chunk, done) || true;
      const on_progress = (bytes) => bytes > 3e7 && setImmediate(() => client.destroy());
      await dumpAsync('x'.repeat(3e7), reply, { end, on_progress });
    });
    const client = net.connect(address).on('error', () => {});
    client.write('GET / HTTP/1.1\r\nHost: here\r\n\r\n');
    expect(await handled).toMatchObject(CUT);
  });
});

// Each calls `handle(source, target, setStatus)`.
describe.each([
  [
    'an Http2ServerResponse',
    'request',
    (handle) => (request, reply) => handle(request, reply, (code) => (reply.statusCode = code)),
  ],
  [
    'an Http2Stream',
    'stream',
    (handle) => (stream) => handle(stream, stream, (code) => stream.respond({ ':status': code })),
  ],
])('%s', (_, event, adapt) => {
  const send = (handle, method) => requestHttp2(event, adapt(handle), method);

  test('answers a request that has been read', async () => {
    const echo = async (source, target) => dumpAsync(await loadAsync(source), target, PLAIN);
    const { request, handled } = await send(echo, 'POST');
    expect(await text(request.end(JSON.stringify(rows)))).toBe(JSON.stringify(rows));
    expect(await handled).toBeUndefined();
  });

  test.each(FAILED_READS)('answers after %s', async (_, sent, read, seen) => {
    const { request, handled } = await send(async (source, target, setStatus) => {
      const outcome = await read(source);
      setStatus(400);
      await dumpAsync(outcome, target);
    }, 'POST');
    request.write(sent);
    expect(await loadAsync(request)).toBe(seen);
    expect(await handled).toBeUndefined();
  });

  test('a request that is cancelled is not taken for a whole one', async () => {
    const { request, handled } = await send(async (source) => {
      const on_progress = () => request.destroy();
      return collect(iterload(source, { lines: true, on_progress }));
    }, 'POST');
    request.write('1\n');
    expect(await handled).toMatchObject(CUT);
  });

  describe.each([
    ['CANCEL', http2.constants.NGHTTP2_CANCEL],
    ['NO_ERROR', http2.constants.NGHTTP2_NO_ERROR],
  ])('fails if its client closes it with %s', (_, code) => {
    test.each([
      ['GET', true],
      ['GET', false],
      ['HEAD', true],
    ])('beforehand (%s, end: %p)', async (method, end) => {
      const { request, handled } = await send(async (source, target) => {
        request.close(code);
        await closed(source.stream ?? source.resume());
        await dumpAsync([1], target, { end });
      }, method);
      expect(await handled).toMatchObject(CUT);
    });

    // The shorter one is written at once, and is a little more than the client lets in unread.
    test.each([70_000, 2e6])('within %i bytes', async (length) => {
      const write = (_, target) => dumpAsync('x'.repeat(length), target);
      const { request, handled } = await send(write);
      request.on('response', () => request.close(code));
      expect(await handled).toMatchObject(CUT);
    });
  });

  test.each([
    ['HEAD', undefined, 200],
    ['HEAD', 404, 404],
    ['GET', 204, 204],
    ['GET', 304, 304],
  ])('leaves out the body for %s and status %p', async (method, status, expected) => {
    const { request, handled } = await send(async (_, target, setStatus) => {
      if (status) setStatus(status);
      await dumpAsync(rows, target);
    }, method);
    const [[headers], body] = await Promise.all([once(request, 'response'), text(request)]);
    expect([headers[':status'], body, await handled]).toEqual([expected, '', undefined]);
  });
});
