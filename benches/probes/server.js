// The service under test. It tells its parent its port, and ends when the parent lets go of it.
const { once } = require('node:events');
const fs = require('node:fs');

const LIFETIME_MILLISECONDS = 5 * 60 * 1000;
const BODY_LIMIT = 1 << 22;

/** Each takes `reads`, which sums a body up, and `returns`, which gives a message by its place. */
const FRAMEWORKS = {
  async fastify(isAdapted, reads, returns) {
    const app = require('fastify')({ bodyLimit: BODY_LIMIT });
    if (isAdapted) await app.register(require('../../fastify'));
    app.post('/', async ({ body }) => reads(body));
    app.get('/:set/:index', async ({ params }) => returns(params));
    await app.listen({ host: '127.0.0.1', port: 0 });
    return app.server;
  },

  async express(isAdapted, reads, returns) {
    const express = require('express');
    const { json } = isAdapted ? require('../../express') : express;
    const app = express().use(json({ limit: BODY_LIMIT }));
    app.post('/', ({ body }, response) => response.json(reads(body)));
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
  const returns = ({ set, index }) => sets[set][index];
  const server = await FRAMEWORKS[framework](variant === 'adapted', summary, returns);
  process.send(server.address().port);
}

process.on('disconnect', () => process.exit());
setTimeout(() => process.exit(1), LIFETIME_MILLISECONDS);
serve(...process.argv.slice(2));
