// What `read` and `write` do: `answer` is the body that the adapter must give.
const { raw } = require('ujson-napi');
const { EXPRESS, FASTIFY, all, object } = require('../support/cases');

const echo = (body) => body;
const refused = { status: 400, answer: /400/ };
const hidePassword = (key, value) => (key === 'password' ? undefined : value);
const user = () => ({ name: 'é<', id: 5n, password: 'secret' });
const SPELLING = { sort_keys: true, ensure_ascii: true, encode_html_chars: true };
const SPELLED = '{"id":5,"name":"\\u00e9\\u003c"}';

class Price {
  toJSON() {
    return 'as text';
  }
}
const PRICES = {
  passthrough: [Price],
  default: (value) => (value instanceof Price ? raw('1.10') : value),
};

const reading = all({ handler: echo }, [
  {
    name: 'a guard',
    options: { read: { duplicate_keys: 'error' } },
    body: '{"a":1,"a":2}',
    ...refused,
  },
  {
    name: 'a hook',
    options: { read: { parse_float: String } },
    body: '[1.10]',
    answer: '["1.10"]',
  },
  {
    name: 'NaN stays refused',
    options: { read: { allow_nan: undefined } },
    body: '[NaN]',
    ...refused,
  },
  {
    name: 'NaN is allowed',
    options: { read: { allow_nan: true } },
    body: '[NaN]',
    answer: '[null]',
  },
  {
    name: 'UTF-16 stays refused',
    options: { read: {} },
    body: Buffer.from('[1]', 'utf16le'),
    ...refused,
  },
  {
    name: 'malformed UTF-8',
    options: { read: {} },
    body: Buffer.from('["\xff"]', 'latin1'),
    ...refused,
  },
  {
    name: 'comments',
    options: { read: { allow_comments: true } },
    body: '/*[*/ //\n[1]',
    answer: '[1]',
  },
  { name: 'pick', options: { read: { pick: ['$.a'] } }, body: '{"a":1,"b":2}', answer: '{"a":1}' },
  ...all({ on: EXPRESS }, [
    {
      name: 'strict stays',
      options: { read: { allow_comments: true } },
      body: '/*[*/ 1',
      ...refused,
    },
    {
      name: 'a reviver stays',
      options: { read: { parse_float: String }, reviver: hidePassword },
      body: '[{"a":1.10,"password":1}]',
      answer: '[{"a":"1.10"}]',
    },
  ]),
  ...all({ on: FASTIFY, body: '{"a":1,"__proto__":{}}' }, [
    { name: 'the poisoning guard stays', options: { read: {} }, ...refused },
    {
      name: 'a hook sees no poison',
      server: { onProtoPoisoning: 'remove', onConstructorPoisoning: 'ignore' },
      options: { read: { object_hook: Object.keys } },
      answer: '["a"]',
    },
  ]),
]);

const writing = [
  {
    name: 'spelling',
    options: { write: SPELLING },
    handler: () => ({ ...user(), password: undefined }),
    answer: SPELLED,
  },
  ...all({ options: { write: {} } }, [
    {
      name: 'the built-in spelling stays',
      handler: () => ['é/', NaN, 1e-7],
      answer: '["é/",null,1e-7]',
    },
    { name: 'a Map and a Set', handler: () => new Map([['a', new Set([1])]]), answer: '{"a":[1]}' },
    { name: 'nothing stays', handler: () => undefined, answer: '' },
    { name: 'raw text as the reply', handler: () => raw('[1.10]'), answer: '[1.10]' },
    {
      name: 'Errors and Buffers stay',
      handler: () => [Object.assign(new Error('a'), { code: 1 }), Buffer.of(1)],
      answer: '[{"code":1},{"type":"Buffer","data":[1]}]',
    },
  ]),
  {
    name: 'passthrough',
    options: { write: PRICES },
    handler: () => [new Price()],
    answer: '[1.10]',
  },
  {
    name: 'passthrough at the root',
    options: { write: PRICES },
    handler: () => new Price(),
    answer: '1.10',
  },
  {
    name: 'an iterable',
    options: { write: { iterable_as_array: true } },
    handler: () => ({ rows: [1n, 2].values() }),
    answer: '{"rows":[1,2]}',
  },
];

const PUBLIC = object({ name: { type: 'string' }, id: { type: 'integer' } });
const filtering = (on, handler) =>
  on === EXPRESS
    ? { on, settings: { 'json replacer': hidePassword }, handler }
    : { on, routes: (app) => app.get('/', { schema: { response: { 200: PUBLIC } } }, handler) };
const filters = [filtering(EXPRESS, user), filtering(FASTIFY, user)];

const filtered = filters.flatMap((filter) =>
  all(filter, [
    { name: 'a filter stays', options: { write: SPELLING }, answer: SPELLED },
    {
      name: 'a filter, with BigInts as strings',
      options: { write: { bigint_as_string: true } },
      answer: '{"name":"é<","id":"5"}',
    },
    ...[{ bigint_as_string: true }, { dialect: 'canonical' }].map((write) => ({
      name: `a filter leaves a large Number a number, with ${Object.keys(write)}`,
      options: { write },
      ...filtering(filter.on, () => ({ id: 1e20 })),
      answer: '{"id":100000000000000000000}',
    })),
  ]),
);

const express = all({ on: EXPRESS, options: { write: SPELLING }, handler: user }, [
  {
    name: 'a replacer list, with BigInts as strings',
    settings: { 'json replacer': ['id', 5, 'large'] },
    options: { write: { bigint_as_string: true } },
    handler: () => ({ ...user(), 5: raw('1.10'), large: 1e20 }),
    answer: '{"id":"5","5":1.10,"large":100000000000000000000}',
  },
  {
    name: 'a marker as the reply, with no options',
    options: {},
    handler: () => raw('1.10'),
    answer: '1.10',
  },
  { name: 'a replacer list stays', settings: { 'json replacer': ['name', 'id'] }, answer: SPELLED },
  {
    name: 'a replacer loses no digits and no order',
    settings: { 'json replacer': hidePassword },
    options: { write: {} },
    handler: () =>
      new Proxy({ a: raw('0.12345678901234567890'), 5: 2 ** 60 }, { ownKeys: () => ['a', '5'] }),
    answer: '{"a":0.12345678901234567890,"5":1152921504606847000}',
  },
  {
    name: 'json spaces and escape stay',
    settings: { 'json spaces': 1, 'json escape': true },
    options: { write: {} },
    handler: () => ['<'],
    answer: '[\n "\\u003c"\n]',
  },
  {
    name: "a route's options go before the app's",
    path: '/own',
    routes: (app, _, json) =>
      app.get('/own', json({ write: { indent: 0 } }), json(), (_, response) =>
        response.json(['é']),
      ),
    answer: '[\n"é"\n]',
  },
]);

const nesting = (depth) => '['.repeat(depth) + ']'.repeat(depth);

const depths = all({ handler: echo }, [
  { name: 'as deep as stock', options: { write: {} }, body: nesting(1500), answer: nesting(1500) },
  ...all({ body: nesting(10_000), status: 500, answer: /Maximum call stack size exceeded/ }, [
    { name: 'too deep to indent', options: { write: { indent: 2 } } },
    { name: 'too deep for max_depth', options: { write: { max_depth: 5 } } },
    {
      name: 'too deep for json spaces',
      on: EXPRESS,
      options: { write: {} },
      settings: { 'json spaces': 2 },
    },
  ]),
]);

/** The client's view of an error, and whether its `cause` names an option. */
function tellError(app) {
  const told = ({ message, cause }) => `${message}; ${/[a-z]_[a-z]/.test(cause.message)}`;
  if (app.setErrorHandler) app.setErrorHandler((error) => told(error));
  else app.use((error, _request, response, _next) => response.end(told(error)));
}

const advice = all({ routes: tellError, answer: /^[^_]+; true$/ }, [
  ...['{"a":', '[1,]', '[1 /**/]', '{}{}', '[NaN]'].flatMap((body) =>
    [undefined, {}].map((read) => ({
      name: `no advice on ${body}${read ? ', with options' : ''}`,
      options: { read },
      handler: echo,
      body,
    })),
  ),
  {
    name: 'no advice on a reply',
    options: { write: { dialect: 'canonical' } },
    handler: () => [2n ** 64n],
  },
]);

/** Has a route with a schema and one without in a plugin with its own options, and beside it. */
function nested(app) {
  const addRoutes = (instance, prefix) => {
    const handle = ({ body }) => ({ name: 'é', id: body[0] });
    instance.post(`/${prefix}/plain`, handle);
    instance.post(`/${prefix}/schema`, { schema: { response: { 200: PUBLIC } } }, handle);
  };
  app.register(async (child) => {
    const options = { read: { parse_int: () => 7 }, write: { sort_keys: true } };
    await child.register(require('ujson-napi/fastify'), options);
    addRoutes(child, 'inside');
  });
  app.register(async (sibling) => addRoutes(sibling, 'beside'));
}

const encapsulation = Object.entries({
  inside: '{"id":7,"name":"é"}',
  beside: '{"name":"\\u00e9","id":1}',
}).flatMap(([prefix, answer]) =>
  ['plain', 'schema'].map((kind) => ({
    name: `a ${kind} route ${prefix} a plugin with its own options`,
    on: FASTIFY,
    options: { write: { ensure_ascii: true } },
    routes: nested,
    path: `/${prefix}/${kind}`,
    body: '[1]',
    answer,
  })),
);

module.exports = all({ status: 200 }, [
  ...reading,
  ...writing,
  ...filtered,
  ...express,
  ...depths,
  ...advice,
  ...encapsulation,
]);
