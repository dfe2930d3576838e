// Pieces that cases are made of.
const { inspect } = require('node:util');

const FASTIFY = ['fastify'];
const EXPRESS = ['express', 'express4'];

/** Shows what a handler got, with its types, in a way that owes nothing to JSON. */
const show = (value) => inspect(value, { depth: null, breakLength: Infinity, compact: true });

/** A handler whose answer is the same for equal bodies only. */
const showBody = (body) => ({ got: show(body) });

const object = (properties, rest) => ({ type: 'object', properties, ...rest });

/** Gives each case the same further fields. */
const all = (shared, cases) => cases.map((testCase) => ({ ...shared, ...testCase }));

/** A value that tells, in its last member, which of its getters and hooks ran, and in what order. */
function watched(extra) {
  const calls = [];
  const note = (name, value) => calls.push(name) && value;
  return {
    get first() {
      return note('getter', 1);
    },
    hooked: { toJSON: (key) => note(`toJSON ${key}`, extra) },
    proxied: new Proxy({ a: 1 }, { get: (target, key) => note(`get ${key}`, target[key]) }),
    calls,
  };
}

/** The answer of `showBody`. */
const got = (shown) => JSON.stringify({ got: shown });
const refused = (message) => ({ status: 400, answer: new RegExp(message) });

module.exports = { EXPRESS, FASTIFY, all, got, object, refused, show, showBody, watched };
