// The measure of memory that the tests, the stress checks and the benchmarks share.
const { readFileSync } = require('node:fs');

/** The most memory that this process has had resident, in bytes. */
function peakResidentBytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS * 1024;
  // On Linux, maxRSS starts from the size of the parent, which may be far larger.
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'latin1'))[1]) * 1024;
}

module.exports = { peakResidentBytes };
