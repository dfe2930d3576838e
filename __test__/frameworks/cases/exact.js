// What `exact` does: `answer` is the body that the adapter must give.
const { EXPRESS, FASTIFY, all, got, object, refused, showBody } = require('../support/cases');

const BIG = 9007199254740993n;
const ROUNDED = '9007199254740992';
const NOT_INTEGERS = ['1.5', 'true', '[]', '[5]', '{}', '""', '"a"', '" 5"', '"0x10"', '"1e3"'];

const FRACTIONS = [
  '9007199254740991.4',
  '1.0000000000000000001',
  '0.99999999999999999',
  '1e-400',
  '1E-0400',
  `0.${'0'.repeat(400)}1`,
  '10000000000000001e-16',
  '1.23400000000000001e3',
  '4503599627370496.5',
];
const WHOLE = { '1.0': '1n', '1e2': '100n', '-1.50E+1': '-15n', '0.0e-9': '0n' };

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
  ...[...NOT_INTEGERS, ...FRACTIONS, '"1.0"', `${BIG}.0`].map((text) =>
    reading(`{"id":${text}}`, refused('400')),
  ),
  ...Object.entries(WHOLE).map(([text, id]) => reading(`{"id":${text}}`, `{ id: ${id} }`)),
  ...Object.entries({ max_depth: 1, max_bytes: 2, max_int_digits: 640, proto_keys: 'error' }).map(
    ([name, value]) => ({
      name: `a client is not told of ${name}`,
      on: EXPRESS,
      options: { read: { [name]: value } },
      body: `[{"__proto__":${'1'.repeat(700)}}]`,
      ...refused(`^(?!.*${name}).*"isSyntaxError":true`),
    }),
  ),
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

/** The same for a list of ids, with a middleware in between. These two round to one double. */
const [FIRST, SECOND] = [1234567890123456789n, 1234567890123456790n];
const moved = (name, ids, move, wanted) => ({
  name: `a route's fields, ${name}: ${ids}`,
  on: EXPRESS,
  options: { exact: [] },
  body: `{"ids":[${ids}]}`,
  routes(app, _, json) {
    app.use((request, _response, next) => (move(request), next()));
    app.post('/', json({ exact: ['$.ids[*]'] }), ({ body }, response) =>
      response.json(showBody(body.ids)),
    );
  },
  ...outcome(wanted),
});
const reverse = ({ body }) => body.ids.reverse();
const dropFirst = (request) => (request.body = { ids: request.body.ids.slice(1) });

const intoInstance = (request) =>
  (request.body = Object.assign(
    new (class Order {
      total() {}
    })(),
    request.body,
  ));
const redefine = (request) => {
  const property = Object.getOwnPropertyDescriptor(request, 'body');
  Object.defineProperty(request, 'body', { ...property, value: { ...request.body } });
};
function hideAdmin(request) {
  let kept;
  const set = (body) => (delete body?.admin, (kept = body));
  Object.defineProperty(request, 'body', { get: () => kept, set, configurable: true });
}

const ofRoutes = [
  moved('untouched', [FIRST, SECOND], () => {}, `[ ${FIRST}n, ${SECOND}n ]`),
  moved('reversed', [FIRST, SECOND, 1], reverse, refused('must be an integer')),
  moved('only read', [FIRST, SECOND], ({ body }) => body.ids, `[ ${FIRST}n, ${SECOND}n ]`),
  moved('in an instance', [BIG], intoInstance, `[ ${BIG}n ]`),
  moved('redefined', [BIG], redefine, `[ ${BIG}n ]`),
  moved('frozen', [1], ({ body }) => Object.freeze(body.ids), { status: 500, answer: /read only/ }),
  {
    name: "a setter of the app's own for the body",
    on: EXPRESS,
    options: { exact: ['$.id'] },
    body: '{"id":1,"admin":true}',
    before: (app) => app.use((request, _response, next) => (hideAdmin(request), next())),
    handler: showBody,
    answer: got('{ id: 1n }'),
  },
  moved('filtered', [FIRST, SECOND], dropFirst, refused('must be an integer')),
  moved('reversed', [FIRST, BIG, BIG], reverse, `[ ${BIG}n, ${BIG}n, ${FIRST}n ]`),
  moved('filtered', [FIRST, BIG], dropFirst, `[ ${BIG}n ]`),
  {
    name: "a route's field at the root",
    on: EXPRESS,
    options: { exact: [], strict: false },
    body: `${BIG}`,
    routes: (app, _, json) =>
      app.post('/', json({ exact: ['$'], strict: false }), ({ body }, response) =>
        response.json(showBody(body)),
      ),
    answer: got(`${BIG}n`),
  },
  ...FRACTIONS.map((text) => later('ours', `{"id":${text}}`, refused('must be an integer'))),
  ...Object.entries(WHOLE).map(([text, id]) => later('ours', `{"id":${text}}`, `{ id: ${id} }`)),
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

const NUMBER = { type: 'number' };
const DIGITS = { ...STRING, format: 'int64' };
const IDS = { type: 'array', items: INT64 };
const UNIONS = {
  'number tags': [{ oneOf: [tagged(1, INT64), tagged(2, NUMBER)] }, 1, 2],
  'boolean tags': [{ oneOf: [tagged(true, INT64), tagged(false, NUMBER)] }, true, false],
  'an else': [
    {
      if: object({ kind: { const: 2 } }),
      // oxlint-disable-next-line no-thenable
      then: object({ value: NUMBER }),
      else: object({ value: INT64 }),
    },
    1,
    2,
  ],
};
const REQUIRING = {
  anyOf: [object({ v: INT64 }, { required: ['user'] }), object({}, { required: ['name'] })],
};

/** Stock Fastify sends back the same text for each of these. */
const echoing = ([name, schema, text]) => ({
  name: `an echo under ${name}`,
  body: `{"a":${text}}`,
  routes(app) {
    const body = object({ a: schema });
    app.post('/', { schema: { body, response: { 200: body } } }, (request) => request.body);
  },
  answer: `{"a":${text}}`,
});

const declared = all({ options: { exact: 'declared' } }, [
  ...[
    ['anyOf', { anyOf: [DIGITS, NULL] }, '"5"'],
    ['oneOf', { oneOf: [NULL, DIGITS] }, `"${BIG}"`],
    ['a list of types', { ...DIGITS, type: ['null', 'string'] }, '"5"'],
    ['a list with integer', { ...DIGITS, type: ['string', 'integer'] }, '5'],
    ['a tuple', { type: 'array', items: [DIGITS], minItems: 1, maxItems: 1 }, '["5"]'],
    ['a nullable object', { anyOf: [object({ s: DIGITS, n: INT64 }), NULL] }, '{"s":"5","n":5}'],
  ].map(echoing),
  ...Object.entries(UNIONS).flatMap(([name, [schema, ofId, ofSize]]) => [
    validating(name, schema, `{"kind":${ofId},"value":1}`, `{ kind: ${ofId}, value: 1n }`),
    validating(name, schema, `{"kind":${ofSize},"value":1}`, `{ kind: ${ofSize}, value: 1 }`),
  ]),
  validating(
    'a coerced tag',
    object(
      {},
      { oneOf: [object({ kind: { ...INTEGER, const: 1 }, value: INT64 }), tagged(2, NUMBER)] },
    ),
    '{"kind":"1","value":1}',
    '{ kind: 1, value: 1n }',
  ),
  validating('required', REQUIRING, '{"user":1,"v":1}', '{ user: 1, v: 1n }'),
  validating('required', REQUIRING, '{"name":1,"v":"a"}', "{ name: 1, v: 'a' }"),
  ...FRACTIONS.map((text) => validating('int64', INT64, text, refused('body/id must be integer'))),
  ...Object.entries(WHOLE).map(([text, id]) => validating('int64', INT64, text, id)),
  ...Object.entries(NULLABLE).map(([name, a]) => ({
    name: `an empty query value, ${name}`,
    path: '/?a=',
    routes: (app) =>
      app.get('/', { schema: { querystring: object({ a }) } }, ({ query }) => [query.a]),
    answer: '[null]',
  })),
  validating(
    'unique multiples',
    { type: 'array', uniqueItems: true, items: { ...INT64, multipleOf: 3 } },
    `[${BIG},${BIG + 3n},${BIG + 6n}]`,
    `[ ${BIG}n, ${BIG + 3n}n, ${BIG + 6n}n ]`,
  ),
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
    validating(name, schema, '""', refused('must be integer')),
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
  { ...validating('a large default', { ...INT64, default: `${BIG}` }, '', `${BIG}n`), body: '{}' },
  {
    ...validating('a round default', { ...INT64, default: 1e18 }, '', `${10n ** 18n}n`),
    body: '{}',
  },
  ...[{ anyOf: [IDS, NULL] }, { ...IDS, nullable: true }].flatMap((schema, at) => [
    validating(`nullable list ${at}`, schema, null, 'null'),
    validating(`nullable list ${at}`, schema, '[null]', refused('must be integer')),
  ]),
  validating('nullable items', { ...IDS, items: NULLABLE['null last'] }, '[null]', '[ null ]'),
  validating('a padded string', { ...DIGITS, pattern: '^\\d{4}$' }, '"0012"', '12n'),
  validating('a padded string', { ...DIGITS, pattern: '^[1-9]' }, '"007"', refused('pattern')),
  {
    name: 'a bad field keeps no other member from being removed',
    body: '{"id":"x","admin":true}',
    routes(app) {
      const body = object({ id: INT64 }, { additionalProperties: false });
      app.post('/', { schema: { body }, attachValidation: true }, (request) => [
        request.body,
        request.validationError.message,
      ]);
    },
    answer: '[{"id":"x"},"body/id must be integer"]',
  },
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

/** Every double above the bound is even, so ajv cannot be shown an odd one. */
const EVEN = { ...INTEGER, multipleOf: 2, minimum: 2 ** 53 };
const replying = (name, schema, reply, rest) => ({
  name,
  routes: (app) => app.get('/', { schema: { response: { 200: schema } } }, () => reply),
  ...rest,
});
const showingIf = (properties) =>
  // oxlint-disable-next-line no-thenable
  object({}, { if: object(properties), then: object({ secret: STRING }) });

const hidingIf = (id) =>
  // oxlint-disable-next-line no-thenable
  object({ id: DIGITS }, { if: object({ id }), then: object({}), else: object({ email: STRING }) });

const inDoubt = [
  validating('no stand-in', EVEN, BIG, refused('multiple of 2')),
  replying(
    'no stand-in in a reply',
    showingIf({ n: EVEN }),
    { n: BIG, secret: 's' },
    { status: 500, answer: /multipleOf/ },
  ),
  replying(
    'one integer under two divisors',
    showingIf({ a: { multipleOf: 2 }, b: { multipleOf: 3 } }),
    { a: BIG, b: BIG, secret: 's' },
    { answer: '{}' },
  ),
  replying(
    'a BigInt is no string to an if',
    showingIf({ n: STRING }),
    { n: 5n, secret: 's' },
    { answer: '{}' },
  ),
  ...['declared', ['$.id']].flatMap((exact) =>
    all({ options: { exact } }, [
      ...[{ const: '1' }, { pattern: '^1' }].flatMap((id) => [
        replying(
          `an if sees declared digits, ${exact}, ${Object.keys(id)}`,
          hidingIf(id),
          { id: 1n, email: 'e' },
          { answer: '{"id":"1"}' },
        ),
        replying(
          `an if refuses other digits, ${exact}, ${Object.keys(id)}`,
          hidingIf(id),
          { id: 2n, email: 'e' },
          { answer: '{"id":"2","email":"e"}' },
        ),
      ]),
      replying(
        `a union sees declared digits, ${exact}`,
        { anyOf: [object({ id: DIGITS }), object({ email: STRING })] },
        { id: 1n, email: 'e' },
        { answer: '{"id":"1"}' },
      ),
    ]),
  ),
  replying(
    'a BigInt inside a branch is a string as a last resort',
    { anyOf: [object({ id: STRING }), NULL] },
    { id: BIG, secret: 's' },
    { answer: `{"id":"${BIG}"}` },
  ),
  replying(
    'and that changes no other choice',
    object({
      a: { anyOf: [object({ id: STRING }), NULL] },
      b: showingIf({ n: STRING }),
      c: { anyOf: [object({ n: STRING, secret: STRING }), object({})] },
    }),
    { a: { id: 1n }, b: { n: 5n, secret: 's' }, c: { n: 5n, secret: 's' } },
    { answer: '{"a":{"id":"1"},"b":{},"c":{}}' },
  ),
  replying(
    'a BigInt is a string as a last resort',
    object({ a: { anyOf: [STRING, INTEGER] }, b: { anyOf: [STRING, NULL] } }),
    { a: 5n, b: 6n },
    { answer: '{"a":5,"b":"6"}' },
  ),
  replying(
    'and leaves no digits behind',
    object({ a: { type: ['string', 'integer'] }, b: { type: ['boolean', 'null'] } }),
    { a: 5n, b: 6 },
    { status: 500, answer: /does not match/ },
  ),
];

module.exports = all({ status: 200 }, [
  ...named,
  ...ofRoutes,
  ...all({ on: FASTIFY }, [...namedUnderSchemas, ...declared, ...inDoubt]),
]);
