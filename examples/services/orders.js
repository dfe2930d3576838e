// What the Fastify and the Express service have in common: the data, and how bodies are checked.
const { JSONDecodeError } = require('ujson-napi');

/** The largest request body, in bytes. */
const BODY_LIMIT = 1024 * 1024;

/** Stricter than the stock frameworks: no repeated key, and none that could poison a prototype. */
const READ_OPTIONS = { duplicate_keys: 'error', proto_keys: 'error' };

/** JSON Lines, spelled as `JSON.stringify` would. */
const EXPORT_OPTIONS = { dialect: 'ecmascript', lines: true };

/** Says where a body is wrong. The message of `cause` has advice for us, so it is not sent. */
function describeBadBody({ cause, message }) {
  if (!(cause instanceof JSONDecodeError)) return { error: message };
  const { code, pos, lineno, colno } = cause;
  return { error: message, code, position: pos, line: lineno, column: colno };
}

/** Stands for a row of a database, which holds more than a client may see. */
function findCustomer(id) {
  return { id, name: 'Zoë', password: 'correct horse' };
}

/** Stands for a database cursor. Every id is too large for a Number. */
function* allOrders() {
  for (let row = 0; row < 100_000; row++) {
    yield { id: 2n ** 63n + BigInt(row), total: row / 4 };
  }
}

module.exports = {
  BODY_LIMIT,
  EXPORT_OPTIONS,
  READ_OPTIONS,
  allOrders,
  describeBadBody,
  findCustomer,
};
