// Records a sample of a service's real calls to JSON.stringify, for shadow-replay.js to try
// elsewhere. The service itself goes on using the built-in JSON.
//
//   node examples/shadow-record.js calls.jsonl [share of calls, 0.1 by default]
//
// The file holds whatever the service encodes, so guard it as you would the data.
const fs = require('node:fs');
const v8 = require('node:v8');
const { shadow } = require('ujson-napi');

/** `encode`, with a sample of its calls appended to `log` as JSON Lines. */
function recording(encode, log, sample) {
  // The candidate returns nothing, so each sampled call that gives text is reported as a mismatch.
  return shadow(encode, () => {}, {
    sample,
    on_mismatch({ args, control }) {
      // JSON would lose the Dates, Maps and undefineds on which encoders disagree; V8's format
      // keeps them. It refuses functions, so such calls go unrecorded, and drops an object's class.
      const packed = v8.serialize(args).toString('base64');
      const outcome = 'error' in control ? { error: String(control.error) } : control;
      log.write(`${JSON.stringify({ args: packed, ...outcome })}\n`);
    },
  });
}

/** Stands in for a service's traffic. One order in ten has a Set, which the built-in writes as {}. */
function order(id) {
  const tags = id % 10 === 0 ? new Set(['gift']) : ['standard'];
  return { id, placed: new Date(Date.UTC(2024, 0, id)), total: id * 1.25, note: undefined, tags };
}

const [file, sample = '0.1'] = process.argv.slice(2);
if (file === undefined) {
  console.error('usage: node shadow-record.js FILE [SAMPLE]');
  process.exit(2);
}

const log = fs.createWriteStream(file, { flags: 'a' });
const encode = recording(JSON.stringify, log, Number(sample));
for (let id = 1; id <= 200; id++) encode(order(id));
log.end();
log.on('finish', () => {
  console.log(`sampled ${encode.stats.compared} of ${encode.stats.calls} calls into ${file}`);
});
