// Random schemas of bounds, each on three routes, and integers on both sides of each bound.
const fc = require('fast-check');
const { sample } = require('../../support/random');
const { FASTIFY, object } = require('../support/cases');

const BOUNDS = [0, 1000, 2 ** 53 - 1, 2 ** 53, -(2 ** 53), 2 ** 63, -(2 ** 63), 1e20, 1e30];
const COMPARISONS = {
  minimum: (value, bound) => value >= bound,
  maximum: (value, bound) => value <= bound,
  exclusiveMinimum: (value, bound) => value > bound,
  exclusiveMaximum: (value, bound) => value < bound,
  const: (value, bound) => value === BigInt(bound),
  multipleOf: (value, divisor) => (value * 100n) % BigInt(divisor * 100) === 0n,
};

const leaf = fc
  .tuple(
    fc.constantFrom({}, { type: 'integer' }, { type: 'number' }),
    fc.constantFrom(...Object.keys(COMPARISONS).slice(0, -1)),
    fc.constantFrom(...BOUNDS),
  )
  .map(([type, keyword, bound]) => ({ ...type, [keyword]: bound }));

function combining(part) {
  const parts = fc.array(part, { minLength: 2, maxLength: 3 });
  const shapes = [{ not: part }, { anyOf: parts }, { oneOf: parts }, { allOf: parts }];
  // oxlint-disable-next-line no-thenable
  shapes.push({ if: part, then: part, else: part });
  return fc.oneof(leaf, ...shapes.map((shape) => fc.record(shape, { noNullPrototype: true })));
}

/** The verdict of exact arithmetic. */
function fits(schema, value) {
  const count = (parts) => parts.filter((part) => fits(part, value)).length;
  if (schema.not) return !fits(schema.not, value);
  if (schema.anyOf) return count(schema.anyOf) > 0;
  if (schema.oneOf) return count(schema.oneOf) === 1;
  if (schema.allOf) return count(schema.allOf) === schema.allOf.length;
  if (schema.if) return fits(fits(schema.if, value) ? schema.then : schema.else, value);
  const keyword = Object.keys(schema).at(-1);
  return COMPARISONS[keyword](value, schema[keyword]);
}

const trials = sample(combining(combining(leaf)), 30).map((schema) => {
  const bounds = BOUNDS.filter((bound) => JSON.stringify(schema).includes(`:${bound}}`));
  const values = bounds.flatMap((bound) => [-1n, 0n, 1n].map((step) => BigInt(bound) + step));
  return { schema, values };
});

for (const multipleOf of [2, 3, 2.5, 86_400_000, 1e9, 2 ** 60]) {
  const step = BigInt(multipleOf * 2);
  const values = [2n ** 61n, -(10n ** 20n), 10n ** 40n].flatMap((size) =>
    [0n, 1n].map((rest) => (size / step) * step + rest),
  );
  trials.push({ schema: { multipleOf }, values });
}
for (const multipleOf of [3, 10, 1e9]) {
  const values = [2n ** 53n + 1n, 2n ** 53n + 8n, 2n ** 53n + 9n, 17n * 10n ** 17n];
  trials.push({ schema: { allOf: [{ multipleOf }, { minimum: 2 ** 53 }] }, values });
}

let server;

function routes(app) {
  server = app;
  trials.forEach(({ schema }, index) => {
    const body = object({ n: schema });
    app.post(`/${index}`, { schema: { body } }, () => 'accepted');
    const querystring = object({ n: { type: 'integer', allOf: [schema] } });
    app.get(`/${index}`, { schema: { querystring } }, () => 'accepted');
    const response = {
      // oxlint-disable-next-line no-thenable
      200: object({}, { if: body, then: object({ shown: { type: 'boolean' } }) }),
    };
    app.put(`/${index}`, { schema: { response } }, (request, reply) => {
      reply.header('is-valid', request.validateInput({ ...request.body }, body));
      return { ...request.body, shown: true };
    });
  });
}

/** For each value: whether a body, a query, a handler's validator and a reply's `if` took it. */
async function client() {
  const headers = { 'content-type': 'application/json' };
  const verdicts = [];
  for (const [index, { values }] of trials.entries()) {
    for (const value of values) {
      const request = { url: `/${index}`, headers, body: `{"n":${value}}` };
      const posted = await server.inject({ ...request, method: 'POST' });
      const queried = await server.inject(`/${index}?n=${value}`);
      const put = await server.inject({ ...request, method: 'PUT' });
      const statuses = [posted.statusCode, queried.statusCode];
      verdicts.push({ statuses, isValid: put.headers['is-valid'], reply: put.body });
    }
  }
  return verdicts;
}

// ajv would warn of each bound that has no type.
const quiet = {
  ajv: { customOptions: { logger: false } },
  serializerOpts: { ajv: { logger: false } },
};

module.exports = Object.assign([{ name: 'verdicts', on: FASTIFY, server: quiet, routes, client }], {
  trials,
  fits,
});
