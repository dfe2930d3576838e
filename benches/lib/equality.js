// A fast wrong answer is no result, so contenders are compared before they are timed.
const { createHash } = require('node:crypto');

/** Exact parsers keep digits that the built-in rounds away; this rounds them in the same way. */
function roundBigNumbers(key, value) {
  const original = this[key];
  const isBig = typeof original === 'bigint' || original?.constructor?.isBigNumber?.(original);
  return isBig ? Number(original) : value;
}

function digest(content) {
  return createHash('sha256').update(content).digest('hex');
}

/** Equal for values that hold the same data with keys in the same order. */
function digestOfValue(value) {
  return digest(JSON.stringify(value, roundBigNumbers));
}

/** Equal for JSON texts or bytes that hold the same data, however each spells it. */
function digestOfJson(json) {
  return digest(JSON.stringify(JSON.parse(json.toString())));
}

function assertAllEqual(name, digests) {
  const odd = digests.findIndex((each) => each !== digests[0]);
  if (odd !== -1) throw new Error(`${name}: contenders 1 and ${odd + 1} give different results`);
}

module.exports = { assertAllEqual, digest, digestOfJson, digestOfValue };
