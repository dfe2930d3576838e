// A Fastify service with exact 64-bit ids: PORT=3000 node examples/services/fastify.js
const { Readable } = require('node:stream');
const fastify = require('fastify');
const { JSONDecodeError, dumpb, iterencode, loads } = require('ujson-napi');
const { BODY_LIMIT, READ_OPTIONS, WRITE_OPTIONS, allOrders, describeBadBody } = require('./orders');

const app = fastify({ bodyLimit: BODY_LIMIT });

// Bytes in and bytes out: no JavaScript string is made of a whole body.
app.addContentTypeParser('application/json', { parseAs: 'buffer' }, async (_request, body) =>
  loads(body, READ_OPTIONS),
);
app.setReplySerializer((payload) => dumpb(payload, WRITE_OPTIONS));

app.setErrorHandler((error, _request, reply) => {
  if (!(error instanceof JSONDecodeError)) throw error; // Fastify answers, with 413 for a large body
  reply.code(400).send(describeBadBody(error));
});

app.post('/orders', async (request) => ({ accepted: request.body }));

app.get('/orders', (_request, reply) => {
  // Rows are encoded only as fast as the client reads them.
  const chunks = iterencode(allOrders(), { ...WRITE_OPTIONS, lines: true });
  reply.type('application/x-ndjson').send(Readable.from(chunks, { objectMode: false }));
});

app.listen({ host: '127.0.0.1', port: Number(process.env.PORT ?? 3000) }).then((url) => {
  console.log(`Listening on ${url}`);
});
