// The service under test. It tells its parent its port, and ends when the parent lets go of it.
const { once } = require('node:events');
const fs = require('node:fs');

const LIFETIME_MILLISECONDS = 5 * 60 * 1000;
const BODY_LIMIT = 1 << 22;

const INT64 = { type: 'integer', format: 'int64' };
const object = (properties) => ({ type: 'object', properties });

/** For the route with a schema, by the set of messages that it reads. */
const SCHEMAS = {
  webhooks: object({ action: { type: 'string' }, sender: object({ id: INT64 }) }),
  rows: { type: 'array', items: object({ id: INT64, quantity: { type: 'integer' } }) },
};

/** The same ids as paths, for Express. */
const PATHS = { webhooks: ['$.sender.id'], rows: ['$[*].id'] };

/** Each takes `reads`, which sums a body up, and `returns`, which gives a message by its place. */
const FRAMEWORKS = {
  async fastify(variant, reads, returns) {
    const app = require('fastify')({ bodyLimit: BODY_LIMIT });
    const options = variant === 'exact' ? { exact: 'declared' } : {};
    if (variant !== 'stock') await app.register(require('../../fastify'), options);
    for (const [set, body] of Object.entries(SCHEMAS)) {
      app.post(`/${set}`, async ({ body }) => reads(body));
      app.post(`/checked/${set}`, { schema: { body } }, async ({ body }) => reads(body));
    }
    app.get('/:set/:index', async ({ params }) => returns(params));
    await app.listen({ host: '127.0.0.1', port: 0 });
    return app.server;
  },

  async express(variant, reads, returns) {
    const express = require('express');
    const { json } = variant === 'stock' ? express : require('../../express');
    const parser = (exact) => json({ limit: BODY_LIMIT, ...(variant === 'exact' && { exact }) });
    const app = express();
    for (const [set, paths] of Object.entries(PATHS)) {
      app.post(`/${set}`, parser(paths), ({ body }, response) => response.json(reads(body)));
    }
    app.use(parser([]));
    app.get('/:set/:index', ({ params }, response) => response.json(returns(params)));
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    return server;
  },
};

function summary(body) {
  if (!Array.isArray(body)) return { action: body.action, sender: body.sender?.login };
  return { quantity: body.reduce((sum, row) => sum + row.quantity, 0), last: body.at(-1) };
}

async function serve(framework, variant, messagesFile) {
  const sets = JSON.parse(fs.readFileSync(messagesFile, 'utf8'));
  const withDates = (row) => ({
    ...row,
    created_at: new Date(row.created_at),
    updated_at: new Date(row.updated_at),
  });
  sets.dated = sets.rows.map((rows) => rows.map(withDates));
  const returns = ({ set, index }) => sets[set][index];
  const server = await FRAMEWORKS[framework](variant, summary, returns);
  process.send(server.address().port);
}

process.on('disconnect', () => process.exit());
setTimeout(() => process.exit(1), LIFETIME_MILLISECONDS);
serve(...process.argv.slice(2));
