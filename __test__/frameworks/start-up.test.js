// A mistake in the options must stop a service as it starts, and not fail its requests.
const { json } = require('ujson-napi/express');
const { runIsolated } = require('../support/isolated');

const MISTAKES = [
  [{ read: { duplicateKeys: 'error' } }, 'did you mean duplicate_keys?'],
  [{ read: { max_bytes: 'all' } }, 'max_bytes'],
  [{ read: true }, 'The option read must be an object'],
  [{ exact: '$.id' }, 'The option exact must be'],
  [{ exact: ['id'] }, 'The path id is not supported'],
  [{ write: { sortKeys: true } }, 'did you mean sort_keys?'],
];

test.each([
  ...MISTAKES,
  [{ exact: 'declared' }, 'must be a list of paths'],
  [{ limit: 'much' }, 'option limit "much" is invalid'],
  [{ verify: true }, 'option verify must be function'],
])('Express refuses %j', (options, message) => {
  expect(() => json(options)).toThrow(message);
});

test('a small max_bytes is no mistake', () => {
  expect(json({ read: { max_bytes: 2 } })).toBeInstanceOf(Function);
});

test('Fastify refuses the same, and a version whose private state it does not know', () => {
  const messages = runIsolated(
    async (entry, mistakes) => {
      const load = require('node:module').createRequire(entry);
      const plugin = load('ujson-napi/fastify');
      const attempts = mistakes.map(async (options) => {
        await load('fastify')().register(plugin, options);
      });
      const outcomes = await Promise.allSettled([...attempts, plugin({}, {})]);
      return outcomes.map(({ reason }) => reason?.message);
    },
    { input: MISTAKES.map(([options]) => options), load: false, env: { NODE_OPTIONS: '' } },
  );
  const expected = [...MISTAKES.map(([, message]) => message), 'does not work with this Fastify'];
  expect(messages).toEqual(expected.map((message) => expect.stringContaining(message)));
});
