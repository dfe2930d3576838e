// What `exact` does: `answer` is the body that the adapter must give.
const { EXPRESS, FASTIFY, all, got, object, refused, showBody } = require('../support/cases');

const BIG = 9007199254740993n;
const ROUNDED = '9007199254740992';
const NOT_INTEGERS = ['1.5', 'true', '[]', '[5]', '{}', '""', '"a"', '" 5"', '"0x10"', '"1e3"'];

const outcome = (wanted) => (typeof wanted === 'string' ? { answer: got(wanted) } : wanted);
const reading = (body, wanted, rest) => ({
  name: `reads ${body.slice(0, 60)}`,
  body,
  ...outcome(wanted),
  ...rest,
});

const named = all({ options: { exact: ['$.id', '$.items[*].sku'] }, handler: showBody }, [
  reading(`{"id":7,"n":${BIG}}`, `{ id: 7n, n: ${ROUNDED} }`),
  reading(`{"id":"-${BIG}","n":"${BIG}"}`, `{ id: -${BIG}n, n: '${BIG}' }`),
  reading('{"id":null}', '{ id: null }'),
  reading('{"items":5}', '{ items: 5 }'),
  reading('[{"id":true}]', '[ { id: true } ]'),
  reading(`{"items":[{"sku":${BIG}},{"id":1}]}`, `{ items: [ { sku: ${BIG}n }, { id: 1 } ] }`),
  reading(`{"n":${'1'.repeat(5000)}}`, '{ n: Infinity }'),
  reading(`{"id":${'1'.repeat(4301)}}`, refused('400')),
  reading(`{"id":"${'1'.repeat(4301)}"}`, refused('400')),
  reading('{"items":[{"sku":false}]}', refused('400')),
  ...NOT_INTEGERS.map((text) => reading(`{"id":${text}}`, refused('400'))),
  {
    name: 'beside malformed UTF-8',
    body: Buffer.from('{"id":1,"a":"\xff"}', 'latin1'),
    answer: got("{ id: 1n, a: '\ufffd' }"),
  },
  {
    name: 'a name that objects inherit',
    options: { exact: ['$.constructor', "$['a/é'][1]"] },
    body: '{"a/é":[1,2]}',
    answer: got("{ 'a/é': [ 1, 2n ] }"),
  },
  {
    name: 'with other converters',
    options: { exact: ['$.id'], read: { parse_at: { '$.*': (text) => `<${text}>` } } },
    body: '{"id":1,"a":1.10}',
    answer: got("{ id: 1n, a: '<1.10>' }"),
  },
  {
    name: 'a converter that throws',
    options: { read: { parse_at: { '$.id': BigInt } } },
    body: '{"id":"a"}',
    ...refused('400'),
  },
  {
    name: 'a reviver gets the fields, and the sources that the built-in gives',
    on: EXPRESS,
    options: {
      exact: ['$.id'],
      reviver: (key, value, context) => (key === 'price' ? (context?.source ?? '1.10') : value),
    },
    body: `{"id":"${BIG}","price":1.10,"n":${BIG}}`,
    answer: got(`{ id: ${BIG}n, price: '1.10', n: ${ROUNDED} }`),
  },
]);

/** A route that names `id`, behind a parser of the app's. */
const later = (name, body, wanted, before) => ({
  ...reading(body, wanted, { before, on: EXPRESS, options: { exact: [] } }),
  name: `a route's fields, after ${name}: ${body}`,
  routes: (app, _, json) =>
    app.post('/', json({ exact: ['$.id'] }), ({ body }, response) => response.json(showBody(body))),
});
const addStockParser = (app, express) => app.use(express.json());

const ofRoutes = [
  later('ours', `{"id":${BIG},"n":${BIG}}`, `{ id: ${BIG}n, n: ${ROUNDED} }`),
  later('ours', '{"id":true}', refused('must be an integer')),
  later("Express's", '{"id":5}', '{ id: 5n }', addStockParser),
  later("Express's", `{"id":${BIG}}`, refused('must be an integer'), addStockParser),
];

const NULL = { type: 'null' };
const STRING = { type: 'string' };
const INTEGER = { type: 'integer' };
const INT64 = { type: 'integer', format: 'int64' };
const UINT64 = { type: 'integer', format: 'uint64' };

/** A body's member `id` under a schema, as the handler gets it. */
function validating(name, schema, text, wanted, shared = []) {
  return {
    name: `${name}: ${`${text}`.slice(0, 60)}`,
    body: `{"id":${text}}`,
    routes(app) {
      for (const each of shared) app.addSchema(each);
      app.post('/', { schema: { body: object({ id: schema }) } }, ({ body }) => showBody(body.id));
    },
    ...outcome(wanted),
  };
}

const namedUnderSchemas = all({ options: { exact: ['$.id'] } }, [
  validating('a named integer', { ...INTEGER, maximum: 9 }, '"5"', '5n'),
  validating('a named integer', { ...INTEGER, maximum: 9 }, 10, refused('<= 9')),
  validating('a named integer', INTEGER, null, refused('must be integer')),
  validating('a named number', { type: 'number' }, BIG, `${BIG}n`),
  validating('a named string', { ...STRING, pattern: '^\\d+$' }, 10n ** 30n, `${10n ** 30n}n`),
  { ...validating('a named default', { default: 5 }, '', '5n'), body: '{}' },
]);

const NULLABLE = {
  'a list of types': { ...INT64, type: ['integer', 'null'] },
  nullable: { ...INT64, nullable: true },
  'null last': { anyOf: [INT64, NULL] },
  'null first': { anyOf: [NULL, INT64] },
};
const tagged = (kind, value) => object({ kind: { const: kind }, value });
const TAGGED = { oneOf: [tagged('id', INT64), tagged('size', { type: 'number' })] };
const TREE = { $id: 'tree', ...object({ id: INT64, of: { type: 'array', items: { $ref: '#' } } }) };
const PARTS = { $id: 'http://example.com/a/parts', definitions: { id: { $ref: '../id' } } };
const ID = { $id: 'http://example.com/id', ...INT64 };

const declared = all({ options: { exact: 'declared' } }, [
  ...[5n, BIG, 2n ** 63n - 1n, -(2n ** 63n)].flatMap((id) => [
    validating('int64', INT64, id, `${id}n`),
    validating('int64', INT64, `"${id}"`, `${id}n`),
  ]),
  ...[2n ** 63n, -(2n ** 63n) - 1n].map((id) => validating('int64', INT64, id, refused('int64'))),
  ...[...NOT_INTEGERS, 'null', `${BIG}.0`, '1'.repeat(5000)].map((text) =>
    validating('int64', INT64, text, refused('body/id must be integer')),
  ),
  ...[0n, 2n ** 64n - 1n].map((id) => validating('uint64', UINT64, id, `${id}n`)),
  ...[-1n, 2n ** 64n].map((id) => validating('uint64', UINT64, id, refused('uint64'))),
  ...Object.entries(NULLABLE).flatMap(([name, schema]) => [
    validating(name, schema, null, 'null'),
    validating(name, schema, 0, '0n'),
    validating(name, schema, BIG, `${BIG}n`),
    validating(name, schema, false, refused('must be integer')),
  ]),
  validating('positive or null', { anyOf: [{ ...INT64, minimum: 1 }, NULL] }, 0, refused('must')),
  validating('a bound', { ...INT64, maximum: 2 ** 53 }, BIG, refused('<=')),
  validating('a string', { ...STRING, format: 'int64' }, `"${BIG}"`, `${BIG}n`),
  validating('a string', { ...STRING, format: 'int64' }, '"a"', refused('must be integer')),
  validating('not declared', INTEGER, BIG, ROUNDED),
  validating('not declared', INTEGER, `"${BIG}"`, ROUNDED),
  validating('only tested', { not: { ...INT64, maximum: 0 } }, 5, '5'),
  validating('a list', { type: 'array', items: INT64 }, `[1,"${BIG}"]`, `[ 1n, ${BIG}n ]`),
  validating('a list', { type: 'array', items: INT64 }, BIG, `[ ${BIG}n ]`),
  validating('a map', object({}, { additionalProperties: INT64 }), '{"a":1}', '{ a: 1n }'),
  validating(
    'a pattern',
    { patternProperties: { _id$: INT64 }, type: 'object' },
    '{"a_id":1,"b":1}',
    '{ a_id: 1n, b: 1 }',
  ),
  validating('or a name', { anyOf: [INT64, STRING] }, '"me"', "'me'"),
  validating('or a name', { anyOf: [INT64, STRING] }, '"5"', '5n'),
  validating('tagged', TAGGED, '{"kind":"id","value":5}', "{ kind: 'id', value: 5n }"),
  validating('tagged', TAGGED, '{"kind":"size","value":5}', "{ kind: 'size', value: 5 }"),
  validating(
    'a tree',
    { $ref: 'tree' },
    '{"of":[{"of":[{"id":1}]}]}',
    '{ of: [ { of: [ { id: 1n } ] } ] }',
    [TREE],
  ),
  validating('far away', { $ref: `${PARTS.$id}#/definitions/id` }, 5, '5n', [PARTS, ID]),
  validating(
    'beside others',
    object({ a: INT64 }),
    `{"a":${BIG},"b":[${BIG}]}`,
    `{ a: ${BIG}n, b: [ ${ROUNDED} ] }`,
  ),
  validating(
    'beside a long integer',
    object({ a: INT64 }),
    `{"b":${'1'.repeat(5000)},"a":${BIG}}`,
    `{ b: Infinity, a: ${BIG}n }`,
  ),
  {
    ...validating(
      'beside a converter',
      object({ a: INT64 }),
      `{"a":${BIG},"b":1,"c":${BIG}}`,
      `{ a: ${BIG}n, b: 1n, c: ${ROUNDED} }`,
    ),
    options: { exact: 'declared', read: { parse_at: { '$.id.b': BigInt } } },
  },
  { ...validating('a default', { ...INT64, default: 5 }, '', '5n'), body: '{}' },
  { name: 'no schema', body: `[${BIG}]`, handler: showBody, answer: got(`[ ${ROUNDED} ]`) },
  {
    name: 'the path, the query, headers and the reply',
    path: `/1?ids=${2n ** 64n - 1n}&n=${BIG}`,
    headers: { 'x-id': '-2' },
    routes(app) {
      const schema = {
        params: object({ id: INT64 }),
        querystring: object({ ids: { type: 'array', items: UINT64 }, n: INTEGER }),
        headers: object({ 'X-Id': INT64 }),
        response: { 200: { type: 'array', items: { anyOf: [UINT64, NULL] } } },
      };
      app.get('/:id', { schema }, ({ params, query, headers }) => [
        params.id + 1n,
        query.ids[0],
        query.n + 0,
        headers['x-id'] * -1n,
      ]);
    },
    answer: `[2,${2n ** 64n - 1n},${ROUNDED},2]`,
  },
  ...[
    [BIG, `${BIG}n`],
    [2n ** 63n, refused('validation failed')],
  ].map(([id, wanted]) => ({
    name: `the root, under an async schema for a content type: ${id}`,
    body: `${id}`,
    routes(app) {
      const body = { content: { 'application/json': { schema: { $async: true, ...INT64 } } } };
      app.post('/', { schema: { body } }, (request) => showBody(request.body));
    },
    ...outcome(wanted),
  })),
  {
    name: 'a validator that would round a declared field',
    body: `${BIG}`,
    routes: (app) =>
      app.post('/', { schema: { body: INT64 }, validatorCompiler: () => () => true }, () => 'a'),
    status: 500,
    answer: /does not support the formats/,
  },
]);

module.exports = all({ status: 200 }, [
  ...named,
  ...ofRoutes,
  ...all({ on: FASTIFY }, [...namedUnderSchemas, ...declared]),
]);
