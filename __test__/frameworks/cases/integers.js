// Where the adapter differs from the stock framework: `answer` is the body that it must give.
const {
  EXPRESS,
  FASTIFY,
  all,
  got,
  object,
  refused,
  show,
  showBody,
  watched,
} = require('../support/cases');

const BIG = 9007199254740993n;
const INTEGER = { type: 'integer' };
const STRING = { type: 'string' };
const NUMBER = { type: 'number' };
const INT64 = { type: 'integer', minimum: -(2 ** 63), exclusiveMaximum: 2 ** 63 };

const everywhere = [
  {
    name: 'a body arrives exact',
    body: `[${BIG},-18446744073709551615,9007199254740991]`,
    handler: showBody,
    answer: got(`[ ${BIG}n, -18446744073709551615n, 9007199254740991 ]`),
  },
  {
    name: 'beside malformed UTF-8',
    body: Buffer.from(`[${BIG},"\xff"]`, 'latin1'),
    handler: (body) => body,
    answer: `[${BIG},"\ufffd"]`,
  },
  { name: 'too many digits', body: `[${'1'.repeat(4301)}]`, handler: showBody, ...refused('400') },
  { name: 'a BigInt as the reply', handler: () => BIG, answer: `${BIG}` },
  {
    name: 'getters and hooks run once',
    handler: () => watched([BIG]),
    answer: `{"first":1,"hooked":[${BIG}],"proxied":{"a":1},"calls":["getter","toJSON hooked","get toJSON","get a"]}`,
  },
];

const express = all(
  { on: EXPRESS, handler: (body) => body, body: `{"id":${BIG},"password":"<"}` },
  [
    {
      name: 'a json replacer gets the BigInt',
      settings: {
        'json replacer': (key, value) => (key === 'id' ? value + 1n : key ? undefined : value),
      },
      answer: `{"id":${BIG + 1n}}`,
    },
    {
      name: 'a json replacer list',
      settings: { 'json replacer': ['id'] },
      answer: `{"id":${BIG}}`,
    },
    {
      name: 'json spaces and escape',
      settings: { 'json spaces': 1, 'json escape': true },
      answer: `{\n "id": ${BIG},\n "password": "\\u003c"\n}`,
    },
    {
      name: 'a reviver gets the BigInt',
      options: { reviver: (key, value) => (key === 'id' ? value + 1n : value) },
      answer: `{"id":${BIG + 1n},"password":"<"}`,
    },
    {
      name: 'UTF-16',
      body: Buffer.from(`[${BIG}]`, 'utf16le'),
      headers: { 'content-type': 'application/json; charset=utf-16' },
      answer: `[${BIG}]`,
    },
    {
      name: 'jsonp in a sub-app',
      path: '/sub?callback=f',
      routes: (app, express) =>
        app.use(
          '/sub',
          express().use((_, response) => response.jsonp([BIG])),
        ),
      answer: `/**/ typeof f === 'function' && f([${BIG}]);`,
    },
    {
      name: 'under an async wrapper of res.json',
      before: (app) =>
        app.use((_request, response, next) => {
          const { json } = response;
          response.json = ({ id }) => setImmediate(() => json.call(response, { id }));
          next();
        }),
      answer: `{"id":${BIG}}`,
    },
  ],
);

/** A body's member `id` under a schema, as the handler gets it. */
function validating(name, schema, text, outcome, options) {
  return {
    name: `${name}: ${`${text}`.slice(0, 40)}`,
    body: `{"id":${text}}`,
    routes: (app) =>
      app.post('/', { schema: { body: object({ id: schema }) }, ...options?.() }, ({ body }) =>
        showBody(body.id),
      ),
    ...(typeof outcome === 'string' ? { answer: got(outcome) } : outcome),
  };
}

function ownAjv() {
  const Ajv = require('ajv');
  return { validatorCompiler: ({ schema }) => new Ajv({ coerceTypes: true }).compile(schema) };
}

const smallOr = (keywords) => ({
  anyOf: [
    { ...INTEGER, maximum: 5 },
    { ...STRING, ...keywords },
  ],
});
const LIST = { type: 'array', items: INT64, uniqueItems: true };

const validation = [
  ...[BIG, 2n ** 63n - 1n, -(2n ** 63n)].flatMap((id) => [
    validating('64 bits', INT64, id, `${id}n`),
    validating('64 bits', INT64, `"${id}"`, `${id}n`),
    validating('64 bits', INT64, `["${id}"]`, `${id}n`),
  ]),
  ...[2n ** 63n, -(2n ** 63n) - 1n, 10n ** 400n].flatMap((id) => [
    validating('64 bits', INT64, id, refused('must be')),
    validating('64 bits', INT64, `"${id}"`, refused('must be')),
  ]),
  validating('64 bits', INT64, '5', '5'),
  validating('64 bits', INT64, '"0x20000000000001"', `${BIG}n`),
  validating('int64', { ...INTEGER, format: 'int64' }, BIG, `${BIG}n`),
  validating('int32', { ...INTEGER, format: 'int32' }, BIG, refused('int32')),
  validating('a number', NUMBER, BIG, '9007199254740992'),
  validating('a number', NUMBER, 10n ** 20n, '100000000000000000000'),
  validating('a number', NUMBER, `"${10n ** 20n}"`, '100000000000000000000'),
  validating('a number', NUMBER, 10n ** 400n, refused('must be number')),
  validating('a number or null', { anyOf: [NUMBER, { type: 'null' }] }, 10n ** 30n, '1e+30'),
  validating('numbers', { type: 'array', items: NUMBER }, `[${10n ** 30n}]`, '[ 1e+30 ]'),
  validating('a number or an integer', { anyOf: [NUMBER, INTEGER] }, BIG, `${BIG}n`),
  validating('past all doubles', { maximum: 100 }, 10n ** 400n, refused('<= 100')),
  validating('past any BigInt', INTEGER, `"${'9'.repeat(5000)}"`, refused('must be integer')),
  validating('even', { ...INTEGER, multipleOf: 2 }, BIG, refused('multiple of 2')),
  validating('a multiple of 3', { ...INT64, multipleOf: 3 }, BIG, `${BIG}n`),
  ...[10n ** 30n, `"${10n ** 30n}"`].flatMap((text) => [
    validating('small or short', smallOr({ maxLength: 6 }), text, refused('must')),
    validating('small or not so short', smallOr({ maxLength: 30 }), text, refused('must')),
    validating('small or long', smallOr({ maxLength: 31 }), text, `'${10n ** 30n}'`),
    validating('small or with a letter', smallOr({ pattern: 'e' }), text, refused('must')),
  ]),
  validating('a maximum with no type', { maximum: 100 }, BIG, refused('<= 100')),
  validating('a maximum one below', { ...INTEGER, maximum: 2 ** 53 }, BIG, refused('<=')),
  validating('an enum one below', { enum: [2 ** 53] }, BIG, refused('allowed values')),
  validating('an enum', { enum: [2 ** 53] }, BIG - 1n, `${BIG - 1n}n`),
  validating('not an integer', { not: INTEGER }, BIG, refused('NOT')),
  validating('a boolean', { type: 'boolean' }, BIG, refused('boolean')),
  validating('a string', STRING, BIG, `'${BIG}'`),
  validating('a string', STRING, `"0${BIG}"`, `'0${BIG}'`),
  validating('a short string', { ...STRING, maxLength: 9 }, 10n ** 30n, refused('9 characters')),
  validating(
    'small or a string',
    { anyOf: [{ ...INTEGER, maximum: 9 }, STRING] },
    `"${BIG}"`,
    `'${BIG}'`,
  ),
  validating('a list', LIST, BIG, `[ ${BIG}n ]`),
  validating('a list', LIST, `[${BIG},${BIG - 1n}]`, `[ ${BIG}n, ${BIG - 1n}n ]`),
  validating('a list', LIST, `[${BIG},${BIG}]`, refused('duplicate')),
  validating('a list', LIST, `["${BIG}","${BIG - 1n}"]`, `[ ${BIG}n, ${BIG - 1n}n ]`),
  validating('no schema', {}, `{"a":[[${BIG}]]}`, `{ a: [ [ ${BIG}n ] ] }`),
  validating("the user's ajv", INTEGER, `"${BIG}"`, `${BIG}n`, ownAjv),
  validating('attachValidation', { maximum: 1 }, BIG, `${BIG}n`, () => ({
    attachValidation: true,
  })),
  validating('another validator', {}, BIG, "'bigint'", () => ({
    validatorCompiler: () => (body) => ({ value: { id: typeof body.id } }),
  })),
  {
    ...validating('read as strings', INTEGER, BIG, `${BIG}n`),
    options: { read: { big_ints: 'string' } },
  },
  {
    name: 'a query, where big integers are read as Numbers',
    options: { read: { big_ints: 'number' } },
    path: `/?id=${BIG}`,
    routes: (app) =>
      app.get('/', { schema: { querystring: object({ id: INTEGER }) } }, ({ query }) =>
        showBody(query.id),
      ),
    answer: got('9007199254740992'),
  },
  {
    name: "a bound behind a $ref of the user's ajv",
    body: `[${BIG}]`,
    routes(app) {
      const ajv = new (require('ajv'))().addSchema({ ...INTEGER, maximum: 2 ** 53 }, 'id');
      const schema = { body: { type: 'array', items: { $ref: 'id' } } };
      app.post('/', { schema, validatorCompiler: (route) => ajv.compile(route.schema) }, () => 'a');
    },
    ...refused('<='),
  },
  {
    name: 'the root, under an async schema for a content type',
    body: `"${BIG}"`,
    routes(app) {
      const body = { content: { 'application/json': { schema: { $async: true, ...INT64 } } } };
      app.post('/', { schema: { body } }, (request) => showBody(request.body));
    },
    answer: got(`${BIG}n`),
  },
  {
    name: 'the path, the query and headers, by a shared schema',
    path: `/${2n ** 63n - 1n}?id=${BIG}`,
    headers: { id: `${BIG}` },
    routes(app) {
      app.addSchema({ $id: 'int64', ...INT64 });
      const part = object({ id: { $ref: 'int64' } });
      const schema = { params: part, querystring: part, headers: object({ id: INT64 }) };
      app.get('/:id', { schema }, ({ params, query, headers }) => [
        params.id,
        query.id,
        headers.id,
      ]);
    },
    answer: `[${2n ** 63n - 1n},${BIG},${BIG}]`,
  },
  {
    name: 'a deep body',
    body: `{"id":${BIG},"a":${'[1,'.repeat(50_000)}1${']'.repeat(50_000)}}`,
    routes: (app) =>
      app.post('/', { schema: { body: object({ id: INT64 }) } }, ({ body }) => [body.id]),
    answer: `[${BIG}]`,
  },
];

class Row {
  #n = 10n ** 20n;
  get n() {
    return this.#n;
  }
}

const handlersValidators = Object.entries({
  'an object': () => ({ n: 10n ** 20n }),
  'a frozen object': () => Object.freeze({ n: 10n ** 20n }),
  'a getter of a class': () => new Row(),
}).map(([name, make]) => ({
  name: `a handler validates ${name}`,
  routes: (app) =>
    app.get('/', (request) => {
      const [small, large] = [5, 1e20].map((maximum) => object({ n: { maximum } }));
      const input = make();
      return [
        request.validateInput(input, small),
        request.validateInput(input, small),
        request.compileValidationSchema(small)(input),
        request.getValidationFunction(small)(input),
        request.getValidationFunction(small).errors[0].message,
        request.validateInput(input, large),
        request.validateInput(input, object({ n: INTEGER })),
        typeof input.n,
      ];
    }),
  answer: '[false,false,false,false,"must be <= 5",true,true,"bigint"]',
}));

/** A reply whose member `id` has a schema, beside a password that has none. */
function responding(name, schema, id, written, server) {
  const response = { 200: object({ id: schema }) };
  return {
    name: `a response schema: ${name}`,
    server,
    routes: (app) => app.get('/', { schema: { response } }, () => ({ id, password: 'secret' })),
    answer: `{"id":${written}}`,
  };
}

const MANY = Array(600).fill(BIG);
const ADMIN = object({ n: INTEGER }, { required: ['n'] });
const SMALL = object({ n: { maximum: 1000 } });
const OPEN = object({ n: INTEGER, hidden: STRING });
// oxlint-disable-next-line no-thenable
const THEN_OPEN = { then: OPEN };
const NATIVE = { serializerOpts: { objectMechanism: 'native', forceProjection: true } };

const responses = [
  ...Object.entries({
    '64 bits': INT64,
    number: { type: 'number' },
    'nullable integer': { type: ['integer', 'null'] },
    'nullable number': { type: ['null', 'number'] },
    'string or integer': { type: ['string', 'integer'] },
    anyOf: { anyOf: [{ type: 'null' }, INTEGER] },
    'no type': {},
  }).flatMap(([name, schema]) => [
    responding(name, schema, BIG, BIG),
    responding(`${name}, projected`, schema, BIG, BIG, NATIVE),
  ]),
  responding(
    '64 bits or null',
    { anyOf: [INT64, { type: 'null' }] },
    2n ** 63n - 1n,
    2n ** 63n - 1n,
  ),
  ...Object.entries({
    'a plain object': { n: 10n ** 20n, hidden: 'a' },
    'a getter of a class': Object.assign(new Row(), { hidden: 'a' }),
  }).flatMap(([name, row]) =>
    Object.entries({
      if: { ...ADMIN, if: SMALL, ...THEN_OPEN },
      anyOf: { anyOf: [object({ ...OPEN.properties, ...SMALL.properties }), ADMIN] },
    }).map(([keyword, schema]) =>
      responding(`a bound with no type in ${keyword}, for ${name}`, schema, row, `{"n":${row.n}}`),
    ),
  ),
  responding(
    'a bound on other members of an instance, behind a $ref',
    {
      ...ADMIN,
      if: { $ref: '#/properties/id/definitions/small' },
      definitions: { small: { 'x-note': 1, additionalProperties: { maximum: 1000 } } },
      ...THEN_OPEN,
    },
    Object.assign(new (class {})(), { n: BIG, hidden: 'a' }),
    `{"n":${BIG}}`,
  ),
  responding('string', STRING, BIG, `"${BIG}"`),
  responding(
    'a tuple',
    { type: 'array', items: [INTEGER, { type: 'number' }] },
    [BIG, BIG],
    `[${BIG},${BIG}]`,
  ),
  responding('many integers', { type: 'array', items: INTEGER }, MANY, `[${MANY}]`),
  responding('many numbers', { type: 'array', items: { type: 'number' } }, MANY, `[${MANY}]`),
  responding(
    'any members',
    object({}, { additionalProperties: true }),
    { a: BIG, b: [BIG] },
    `{"a":${BIG},"b":[${BIG}]}`,
  ),
  responding(
    'the right branch of oneOf',
    { oneOf: [ADMIN, object({ hidden: STRING }, { required: ['other'] })] },
    Object.freeze({ n: BIG, hidden: 'a' }),
    `{"n":${BIG}}`,
  ),
  responding(
    'the right branch of if',
    { ...ADMIN, if: ADMIN, else: object({ hidden: STRING }) },
    { n: BIG, hidden: 'a' },
    `{"n":${BIG}}`,
  ),
];

const echo = (app) => app.post('/', ({ body }) => body);

const reach = all({ body: `[${BIG}]`, answer: `[${BIG}]` }, [
  {
    name: 'a plugin that is registered later',
    routes: (app) => app.register(async (child) => echo(child)),
  },
  {
    name: 'a plugin that was registered before',
    before: (app) => app.register(async (child) => echo(child)),
  },
  { name: 'a not-found handler', routes: (app) => app.setNotFoundHandler(({ body }) => body) },
  {
    name: 'reply.serialize',
    routes: (app) => app.post('/', ({ body }, reply) => reply.serialize(body)),
  },
  {
    name: 'a status with no schema',
    routes: (app) => app.post('/', { schema: { response: { 404: STRING } } }, ({ body }) => body),
  },
  {
    name: 'getDefaultJsonParser',
    headers: { 'content-type': 'a/b+json' },
    async routes(app) {
      await app;
      const parser = app.getDefaultJsonParser('error', 'error');
      echo(app.addContentTypeParser('a/b+json', { parseAs: 'string' }, parser));
    },
  },
  {
    name: 'a hook before validation',
    routes(app) {
      const preValidation = async (request, reply) => reply.send(show(request.body));
      app.post('/', { schema: { body: LIST }, preValidation }, () => 'unreached');
    },
    answer: `[ ${BIG}n ]`,
  },
]);

module.exports = all({ status: 200 }, [
  ...everywhere,
  ...express,
  ...all({ on: FASTIFY }, [...validation, ...handlersValidators, ...responses, ...reach]),
]);
