// What the Fastify and the Express service have in common: the orders, and how to speak JSON.

/** The largest request body, in bytes. */
const BODY_LIMIT = 1024 * 1024;

/** For text from strangers: nothing that is not JSON, and no key that could poison a prototype. */
const READ_OPTIONS = { allow_nan: false, duplicate_keys: 'error', proto_keys: 'error' };

/** Plain UTF-8 that any client can parse. */
const WRITE_OPTIONS = { allow_nan: false, ensure_ascii: false, escape_forward_slashes: false };

/** The answer to a body that `loads` refused. */
function describeBadBody({ msg, code, pos, lineno, colno }) {
  return { error: msg, code, position: pos, line: lineno, column: colno };
}

/** Stands for a database cursor. Every id is too large for a Number. */
function* allOrders() {
  for (let row = 0; row < 100_000; row++) {
    yield { id: 2n ** 63n + BigInt(row), total: row / 4 };
  }
}

module.exports = { BODY_LIMIT, READ_OPTIONS, WRITE_OPTIONS, allOrders, describeBadBody };
