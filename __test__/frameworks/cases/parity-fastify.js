// The rows of the parity table that use what only Fastify has.
const { Readable } = require('node:stream');
const { FASTIFY, all, object, show, showBody, watched } = require('../support/cases');

const user = () => ({ id: 1, name: 'Zoë', password: 'secret' });
const PUBLIC = object({ id: { type: 'integer' }, name: { type: 'string' } });
const ID = object({ id: { type: 'integer' } });

const route = (options, handle) => (app) => app.all('/', options, handle);
const responding = (response, handle = user) => route({ schema: { response } }, handle);
const posting = (options) => (app) => app.post('/', options, ({ body }) => showBody(body));
const content = (schemas) => ({
  content: Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema }])),
});

const ACTIONS = ['error', 'remove', 'ignore'];
const POISON = {
  onProtoPoisoning: '[{"__proto__":{"constructor":{"prototype":1}},"a":1}]',
  onConstructorPoisoning: '[{"constructor":{"prototype":{"a":1}},"a":1}]',
};
const poisoning = ACTIONS.flatMap((onProtoPoisoning) =>
  ACTIONS.flatMap((onConstructorPoisoning) => {
    const server = { onProtoPoisoning, onConstructorPoisoning };
    const isNestedRefused = onProtoPoisoning === 'ignore' && onConstructorPoisoning === 'error';
    return Object.entries(POISON).map(([setting, body]) => ({
      name: `${body} under ${Object.values(server)}`,
      server,
      body,
      handler: showBody,
      status: server[setting] === 'error' || isNestedRefused ? 400 : 200,
    }));
  }),
);

const addRawParser = (app) =>
  app.addContentTypeParser('application/json', { parseAs: 'buffer' }, async (_, bytes) => bytes);

const parsers = all({ body: '{"id":"1","extra":2}' }, [
  { name: "the server's body limit", server: { bodyLimit: 5 }, handler: showBody, status: 413 },
  { name: "a route's body limit", routes: posting({ bodyLimit: 5 }), status: 413 },
  { name: 'a parser that was added before', before: addRawParser, handler: showBody },
  {
    name: 'a parser that was removed before',
    before: (app) => void app.removeAllContentTypeParsers(),
    handler: showBody,
    status: 415,
  },
  {
    name: "a plugin's own parser",
    routes: (app) => app.register(async (child) => posting({})(addRawParser(child))),
  },
  {
    name: 'a preParsing hook',
    routes: posting({
      preParsing: async () =>
        Object.assign(Readable.from(['[1', ']']), { receivedEncodedLength: 20 }),
    }),
  },
  {
    name: 'the class of a parse error',
    body: '{',
    routes: posting({
      errorHandler: (error) =>
        show([error instanceof require('fastify').errorCodes[error.code], { ...error }]),
    }),
  },
  {
    name: 'coercion, defaults and removal',
    routes: posting({
      schema: {
        body: object({ ...ID.properties, size: { default: 5 } }, { additionalProperties: false }),
      },
    }),
  },
  {
    name: 'coercion of the root',
    body: '"1"',
    routes: posting({ schema: { body: { type: 'number' } } }),
  },
  {
    name: 'a failed validation',
    routes: posting({ schema: { body: object({}, { required: ['a'] }) } }),
    status: 400,
  },
  {
    name: 'a schema for a content type',
    routes: posting({ schema: { body: content({ 'application/json': { type: 'array' } }) } }),
    status: 400,
  },
  {
    name: 'a validator compiler',
    routes: posting({ schema: { body: {} }, validatorCompiler: () => () => ({ value: 'own' }) }),
  },
  {
    name: 'a header schema in capitals',
    headers: { 'x-id': 'a' },
    routes: posting({ schema: { headers: object({ 'X-Id': { type: 'integer' } }) } }),
    status: 400,
  },
]);

const BY_TYPE = { 200: content({ 'application/json': PUBLIC, 'application/id+json': ID }) };
const typed = (type) => (_, reply) => reply.type(type).send(user());
const coded = (status) => (_, reply) => reply.code(status).send(user());
const fail = () => {
  throw Object.assign(new Error('no'), { code: 'NO', password: 'secret' });
};
const MESSAGE = object({ message: { type: 'string' } });

const schemas = [
  { name: 'a response schema', routes: responding({ 200: PUBLIC }) },
  { name: 'a schema for 2xx', routes: responding({ '2XX': PUBLIC }, coded(201)), status: 201 },
  { name: 'a default schema', routes: responding({ default: ID }, coded(404)), status: 404 },
  { name: 'a status with no schema', routes: responding({ 200: ID }, coded(404)), status: 404 },
  {
    name: 'a schema that is changed once it is compiled',
    routes(app) {
      const schema = { response: { 200: PUBLIC } };
      route({ schema, onRequest: async () => void delete schema.response }, user)(app);
    },
  },
  { name: 'a schema for JSON', routes: responding(BY_TYPE) },
  { name: 'a schema for a type', routes: responding(BY_TYPE, typed('Application/ID+json ;a=1')) },
  { name: 'a type with no schema', routes: responding(BY_TYPE, typed('application/other+json')) },
  { name: 'a schema for any type', routes: responding({ 200: content({ '*/*': ID }) }) },
  {
    name: 'a required member',
    routes: responding({ 200: object({}, { required: ['a'] }) }),
    status: 500,
  },
  { name: 'an error under a schema', routes: responding({ default: MESSAGE }, fail), status: 500 },
  { name: 'an error with no schema', routes: route({}, fail), status: 500 },
  {
    name: 'getters under a schema',
    routes: responding({ 200: object({}, { additionalProperties: true }) }, () => watched(2)),
  },
  {
    name: 'the conversions of a schema',
    server: { serializerOpts: { rounding: 'ceil' } },
    routes: responding(
      {
        200: object({
          a: { type: 'integer' },
          b: { type: 'number' },
          c: { type: ['number', 'null'] },
          d: {},
        }),
      },
      () => ({ a: 1.5, b: '2.5', c: null, d: 'é' }),
    ),
  },
  {
    name: 'a shared schema in anyOf',
    routes(app) {
      app.addSchema({ $id: 'public', ...PUBLIC });
      responding({ 200: { anyOf: [{ type: 'string' }, { $ref: 'public' }] } })(app);
    },
  },
  {
    name: 'a status that a hook sets',
    routes: route(
      {
        schema: { response: { 201: ID } },
        preSerialization: async (_, reply, payload) => reply.code(201) && payload,
      },
      user,
    ),
    status: 201,
  },
];

const setCompiler = (app) => void app.setSerializerCompiler(() => () => 'own');
const setSerializer = (app) => void app.setReplySerializer((_, status) => `own ${status}`);
const later = (setUp, routes) => (app) =>
  app.register(async (child) => {
    setUp(child);
    routes(child);
  });

const serializers = [
  { name: 'reply.serializer', routes: route({}, (_, reply) => reply.serializer(show).send([1])) },
  { name: 'reply.serialize', routes: route({}, (_, reply) => reply.serialize(user())) },
  {
    name: 'reply.serialize under a schema',
    routes: responding({ 200: ID }, (_, reply) => reply.serialize(user())),
  },
  { name: 'serializeInput', routes: route({}, (_, reply) => reply.serializeInput(user(), ID)) },
  { name: 'an earlier reply serializer', before: setSerializer, handler: user },
  { name: 'a later reply serializer', routes: later(setSerializer, route({}, user)) },
  { name: 'an earlier serializer compiler', before: setCompiler, routes: responding({ 200: ID }) },
  { name: 'a later serializer compiler', routes: later(setCompiler, responding({ 200: ID })) },
  {
    name: 'a schema controller',
    before: (app) =>
      void app.setSchemaController({
        compilersFactory: { buildSerializer: () => () => () => 'own' },
      }),
    routes: responding({ 200: ID }),
  },
  { name: 'an onSend hook', routes: route({ onSend: async (_, __, sent) => show(sent) }, user) },
  {
    name: 'an error handler after a failed reply',
    routes: route({ errorHandler: (_, __, reply) => reply.code(503).send(user()) }, () => [
      { toJSON: fail },
    ]),
    status: 503,
  },
  {
    name: 'an error handler after a failed hook',
    routes: route(
      { preSerialization: async (_, __, sent) => (sent.id ? sent : fail()), errorHandler: user },
      () => [],
    ),
  },
  { name: 'a stream', handler: () => Readable.from(['a']) },
  { name: 'no route', path: '/none', status: 404 },
];

module.exports = all({ on: FASTIFY, status: 200 }, [
  ...poisoning,
  ...parsers,
  ...schemas,
  ...serializers,
]);
