// A Fastify service with exact 64-bit ids: PORT=3000 node examples/services/fastify.js
const { Readable } = require('node:stream');
const fastify = require('fastify');
const { iterencode } = require('ujson-napi');
const orders = require('./orders');

// A field with one of these formats is always a BigInt, and no other is.
const INT64 = { type: 'integer', format: 'int64' };
const UINT64 = { type: 'integer', format: 'uint64' };

const app = fastify({ bodyLimit: orders.BODY_LIMIT });
app.register(require('ujson-napi/fastify'), { exact: 'declared', read: orders.READ_OPTIONS });

app.setErrorHandler((error, _request, reply) => {
  if (error.code !== 'FST_ERR_CTP_INVALID_JSON_BODY') throw error; // Fastify answers as usual
  reply.code(400).send(orders.describeBadBody(error));
});

const orderSchema = { body: { type: 'object', properties: { id: UINT64, parent: INT64 } } };
app.post('/orders', { schema: orderSchema }, async (request) => ({ accepted: request.body }));

const customerSchema = {
  params: { type: 'object', properties: { id: INT64 } },
  // What is not listed, such as the password, is not sent.
  response: { 200: { type: 'object', properties: { id: INT64, name: { type: 'string' } } } },
};
app.get('/customers/:id', { schema: customerSchema }, async ({ params }) =>
  orders.findCustomer(params.id),
);

app.get('/orders', (_request, reply) => {
  // Rows are encoded only as fast as the client reads them. No response schema filters a stream.
  const chunks = iterencode(orders.allOrders(), orders.EXPORT_OPTIONS);
  reply.type('application/x-ndjson').send(Readable.from(chunks, { objectMode: false }));
});

app.listen({ host: '127.0.0.1', port: Number(process.env.PORT ?? 3000) }).then((url) => {
  console.log(`Listening on ${url}`);
});
