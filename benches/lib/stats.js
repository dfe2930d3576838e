/** The value that the share `fraction` of `values` do not exceed. */
function percentile(values, fraction) {
  return values.toSorted((a, b) => a - b)[Math.ceil(fraction * values.length) - 1];
}

/** The middle value. Round counts are odd, so that there is one. */
function median(values) {
  return percentile(values, 0.5);
}

function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

module.exports = { geometricMean, median, percentile };
