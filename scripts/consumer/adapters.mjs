// Echoes a 64-bit id through each framework, with the adapters of an installed package.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import express from 'express';
import fastify from 'fastify';
import { json } from 'ujson-napi/express';
import plugin from 'ujson-napi/fastify';

const require = createRequire(import.meta.url);
assert.equal(require('ujson-napi/express').json, json);
assert.equal(require('ujson-napi/fastify'), plugin);

async function checkEcho(server) {
  const body = '{"id":18446744073709551615}';
  const response = await fetch(`http://127.0.0.1:${server.address().port}/`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
  assert.equal(await response.text(), body);
  server.close();
  server.closeAllConnections();
}

const fastifyApp = fastify();
await fastifyApp.register(plugin);
fastifyApp.post('/', async (request) => request.body);
await fastifyApp.listen({ port: 0, host: '127.0.0.1' });
await checkEcho(fastifyApp.server);

const expressServer = express()
  .use(json())
  .post('/', (request, response) => response.json(request.body))
  .listen(0, '127.0.0.1');
await once(expressServer, 'listening');
await checkEcho(expressServer);

console.log('both adapters work');
