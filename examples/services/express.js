// An Express service with exact 64-bit ids: PORT=3000 node examples/services/express.js
const express = require('express');
const { JSONDecodeError, dumpAsync, dumpb, loads } = require('ujson-napi');
const { BODY_LIMIT, READ_OPTIONS, WRITE_OPTIONS, allOrders, describeBadBody } = require('./orders');

const app = express();

// In place of express.json() and response.json().
app.use(express.raw({ type: 'application/json', limit: BODY_LIMIT }));
app.use((request, _response, next) => {
  if (Buffer.isBuffer(request.body)) request.body = loads(request.body, READ_OPTIONS);
  next();
});
app.response.json = function json(value) {
  return this.type('json').send(dumpb(value, WRITE_OPTIONS));
};

app.post('/orders', (request, response) => {
  response.json({ accepted: request.body });
});

app.get('/orders', async (_request, response) => {
  // Rows are encoded only as fast as the client reads them.
  response.type('application/x-ndjson');
  await dumpAsync(allOrders(), response, { ...WRITE_OPTIONS, lines: true });
});

app.use((error, _request, response, next) => {
  if (error instanceof JSONDecodeError) response.status(400).json(describeBadBody(error));
  else if (error.status === 413) response.status(413).json({ error: error.message });
  else next(error);
});

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
