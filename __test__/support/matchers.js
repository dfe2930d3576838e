const { difference } = require('./same-data.js');

expect.extend({
  /** The same values to the bit, with keys in the same order. */
  toBeSameData(actual, expected, label = '') {
    const found = difference(actual, expected);
    return { pass: found === null, message: () => `${label} ${found ?? 'is the same data'}` };
  },

  /** Like `toBe`, but shows only the place where two long texts part. */
  toBeSameText(actual, expected, label = '') {
    const message = () => {
      let at = 0;
      while (at < expected.length && actual[at] === expected[at]) at++;
      const near = (text) => JSON.stringify(String(text).slice(Math.max(0, at - 40), at + 40));
      return `${label} differs at ${at}\nexpected ${near(expected)}\nreceived ${near(actual)}`;
    };
    return { pass: actual === expected, message };
  },
});

/** What `action` throws. It is a failure if it returns. */
function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error(`Nothing was thrown by ${action}`);
}

module.exports = { thrownBy };
