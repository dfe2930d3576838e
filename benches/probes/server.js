// The service under test. It tells its parent its port, and ends when the parent lets go of it.
const fastify = require('fastify');
const { dumpb, loads } = require('../..');
const { UNESCAPED } = require('../lib/jobs');
const { longRows } = require('../lib/workloads');

const LIFETIME_MILLISECONDS = 5 * 60 * 1000;

// Fastify's own body parser also searches the text for `__proto__`, which would flatter us.
const CODECS = {
  builtIn: {
    parseAs: 'string',
    decode: (text) => JSON.parse(text),
    encode: (value) => JSON.stringify(value),
  },
  ours: {
    parseAs: 'buffer',
    decode: (bytes) => loads(bytes),
    encode: (value) => dumpb(value, UNESCAPED),
  },
};

async function serve({ parseAs, decode, encode }, rowCount) {
  const tables = {
    ascii: longRows(rowCount),
    international: longRows(rowCount, { international: true }),
  };
  const app = fastify();
  app.addContentTypeParser('application/json', { parseAs }, async (_, body) => decode(body));
  app.setReplySerializer(encode);
  app.get('/rows/:table', async ({ params }) => tables[params.table]);
  app.post('/rows/:table', async ({ body: rows }) => ({
    quantity: rows.reduce((sum, row) => sum + row.quantity, 0),
    last: rows.at(-1),
  }));
  await app.listen({ host: '127.0.0.1', port: 0 });
  process.send(app.server.address().port);
}

process.on('disconnect', () => process.exit());
setTimeout(() => process.exit(1), LIFETIME_MILLISECONDS);
serve(CODECS[process.argv[2]], Number(process.argv[3]));
