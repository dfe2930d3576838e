// Preloaded into a command: writes its peak resident memory, in bytes, to descriptor 3.
const { writeSync } = require('node:fs');
const { peakResidentBytes } = require('./peak');

process.on('exit', () => writeSync(3, `${peakResidentBytes()}`));
