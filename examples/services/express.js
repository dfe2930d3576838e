// An Express service with exact 64-bit ids: PORT=3000 node examples/services/express.js
const express = require('express');
const { dumpAsync } = require('ujson-napi');
const { json } = require('ujson-napi/express');
const orders = require('./orders');

const app = express();
// These fields are always BigInts, and no other is.
const exact = ['$.id', '$.parent'];
app.use(json({ exact, limit: orders.BODY_LIMIT, read: orders.READ_OPTIONS }));
app.set('json replacer', (key, value) => (key === 'password' ? undefined : value));

app.post('/orders', (request, response) => {
  response.json({ accepted: request.body });
});

app.get('/customers/:id', ({ params: { id } }, response) => {
  const isInt64 = /^-?\d{1,19}$/.test(id) && BigInt.asIntN(64, BigInt(id)) === BigInt(id);
  if (isInt64) response.json(orders.findCustomer(BigInt(id)));
  else response.status(400).json({ error: 'The id must be a 64-bit integer' });
});

app.get('/orders', async (_request, response) => {
  // Rows are encoded only as fast as the client reads them. No `json replacer` filters a stream.
  response.type('application/x-ndjson');
  await dumpAsync(orders.allOrders(), response, orders.EXPORT_OPTIONS);
});

app.use((error, _request, response, next) => {
  if (error.type === 'entity.parse.failed' || error.type === 'entity.too.large') {
    response.status(error.status).json(orders.describeBadBody(error));
  } else {
    next(error);
  }
});

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
