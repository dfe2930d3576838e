// pg parses `json`, `jsonb` and their arrays with the built-in. Give it parsers for the four types,
// and pass parameters as text. PGlite stands in for the server here.
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import pg from 'pg';
import { parse, stringify } from 'ujson-napi';

const [JSON_ARRAY, JSONB_ARRAY, TEXT_ARRAY] = [199, 3807, 1009];
const parseTexts = pg.types.getTypeParser(TEXT_ARRAY);
const parseItem = (item) => (Array.isArray(item) ? item.map(parseItem) : item && parse(item));
const parseArray = (text) => parseItem(parseTexts(text));

pg.types.setTypeParser(pg.types.builtins.JSON, parse);
pg.types.setTypeParser(pg.types.builtins.JSONB, parse);
pg.types.setTypeParser(JSON_ARRAY, parseArray);
pg.types.setTypeParser(JSONB_ARRAY, parseArray);

const db = await PGlite.create();
const server = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0 });
await server.start();
const client = new pg.Client(`postgres://postgres@${server.getServerConn()}/postgres`);
await client.connect();
const select = async (type, value) =>
  (await client.query(`SELECT $1::${type} v`, [value])).rows[0].v;

const text = stringify({ id: 2n ** 63n });
console.log(await select('json', text)); // { id: 9223372036854775808n }
console.log(await select('jsonb', text)); // { id: 9223372036854775808n }
console.log(await select('json[]', [text, null])); // [ { id: 9223372036854775808n }, null ]
console.log(await select('jsonb[]', [[text]])); // [ [ { id: 9223372036854775808n } ] ]

// jsonb spells every number out, so a large float comes back as a BigInt.
console.log(await select('jsonb', stringify(1e21))); // 1000000000000000000000n

await client.end();
await server.stop();
await db.close();
