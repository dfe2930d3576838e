const { spawn } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');
const { ROOT } = require('../packaging/support');

const BODY_LIMIT = 1024 * 1024;

/** Starts an example on a free port, and resolves once it listens. */
function startService(name) {
  // Both frameworks generate code, so they cannot inherit a ban on that.
  const env = { ...process.env, NODE_OPTIONS: '', PORT: '0' };
  const child = spawn(process.execPath, [`examples/services/${name}.js`], { cwd: ROOT, env });
  const stderr = text(child.stderr);
  return new Promise((resolve, reject) => {
    child.stdout.once('data', (line) => resolve({ child, url: /http:\S+/.exec(line)[0] }));
    child.once('exit', async () => reject(new Error(`${name} ended: ${await stderr}`)));
  });
}

describe.each(['fastify', 'express'])('the %s example', (name) => {
  let service;
  beforeAll(async () => {
    service = await startService(name);
  });
  afterAll(() => service?.child.kill());

  /** One connection for each request, so that none is closed under a later test. */
  async function send(options, body) {
    const request = http.request(`${service.url}/orders`, { agent: false, ...options });
    const [response] = await once(request.end(body), 'response');
    return response;
  }

  async function post(body, headers) {
    headers = { 'content-type': 'application/json', ...headers };
    const response = await send({ method: 'POST', headers }, body);
    expect(response.headers['content-type']).toMatch(/^application\/json/);
    return { status: response.statusCode, body: await text(response) };
  }

  test('reads and answers with exact 64-bit ids', async () => {
    const order = '{"id":18446744073709551615,"parent":-9007199254740993,"by":"Zoë/😀"}';
    expect(await post(order)).toEqual({ status: 200, body: `{"accepted":${order}}` });
  });

  test.each([
    ['a syntax error', '{"id": 1,\n "a": ?}', { code: 'SYNTAX', position: 16, line: 2, column: 7 }],
    ['a cut-off body', '{"id": ', { code: 'TRUNCATED', position: 7, line: 1, column: 8 }],
    ['bad UTF-8', Buffer.from('["a\xff"]', 'latin1'), { code: 'ENCODING', position: 3 }],
    ['a prototype key', '{"__proto__": {}}', { code: 'PROTO_KEY', line: 1 }],
  ])('answers 400 with the position for %s', async (_, body, { code, ...where }) => {
    const answer = await post(body);
    expect(answer.status).toBe(400);
    expect(JSON.parse(answer.body)).toMatchObject({ code: `ERR_UJSON_${code}`, ...where });
  });

  test('gives each field one type', async () => {
    const { body } = await post('{"id":"7","total":9007199254740993}');
    expect(body).toBe('{"accepted":{"id":7,"total":9007199254740992}}');
    expect((await post('{"id":1.5}')).status).toBe(400);
  });

  test('tells a client of no option', async () => {
    expect((await post('{"id":1,}')).body).not.toMatch(/option|allow_/);
  });

  test('takes a body at the limit, and answers 413 for one byte more', async () => {
    expect((await post('{}'.padEnd(BODY_LIMIT))).status).toBe(200);
    // Chunked, so the service must read every byte to know: an early answer could race the upload.
    const answer = await post('{}'.padEnd(BODY_LIMIT + 1), { 'transfer-encoding': 'chunked' });
    expect(answer.status).toBe(413);
  });

  test('hides the password, as the framework was told to', async () => {
    const response = await send({ path: '/customers/9223372036854775807' });
    expect(await text(response)).toBe('{"id":9223372036854775807,"name":"Zoë"}');
  });

  test.each(['9223372036854775808', '1.5', 'a'])('refuses the customer id %s', async (id) => {
    const response = await send({ path: `/customers/${id}` });
    expect(response.resume().statusCode).toBe(400);
  });

  test('streams a large export', async () => {
    const response = await send();
    expect(response.headers['transfer-encoding']).toBe('chunked');
    const lines = (await text(response)).split('\n');
    expect(lines.pop()).toBe('');
    expect(lines).toHaveLength(100_000);
    const expected = (row) => `{"id":${2n ** 63n + BigInt(row)},"total":${row / 4}}`;
    expect(lines.find((line, row) => line !== expected(row))).toBeUndefined();
  });

  test('goes on after a client leaves in the middle of an export', async () => {
    const response = await send();
    await once(response, 'data');
    response.destroy();
    expect(await post('{}')).toEqual({ status: 200, body: '{"accepted":{}}' });
  });
});
