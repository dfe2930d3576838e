// The seconds that it takes to load the package, in a process that has loaded next to nothing.
module.exports = function loadTime() {
  const start = process.hrtime.bigint();
  require('../..');
  return Number(process.hrtime.bigint() - start) / 1e9;
};
