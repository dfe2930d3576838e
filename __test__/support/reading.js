// Ways to read that give results which can be compared, whether they succeed or not.
const { loads } = require('../../index.js');

/** What tells one decoding error from another. */
function faultOf(error) {
  if (error?.name !== 'JSONDecodeError') throw error;
  const { code, msg, pos, lineno, colno } = error;
  return { code, msg, pos, lineno, colno };
}

function tryLoads(input, options) {
  try {
    return { value: loads(input, options) };
  } catch (error) {
    return faultOf(error);
  }
}

/** The input in chunks of one size. With a size of one, it is cut everywhere. */
function chunksOf(input, size) {
  const length = Math.ceil(input.length / size);
  return Array.from({ length }, (_, index) => input.slice(index * size, (index + 1) * size));
}

module.exports = { chunksOf, faultOf, tryLoads };
