// Replays the calls that shadow-record.js saved through `dumps`, and shows each one on which it
// differs from what the service wrote. Exits with 1 if there is any.
//
//   node examples/shadow-replay.js calls.jsonl
const v8 = require('node:v8');
const { dumps, iterload, shadow } = require('ujson-napi');

function recorded(call) {
  if ('error' in call) throw new Error(call.error);
  return call.value;
}

function candidate(call) {
  const [value] = v8.deserialize(Buffer.from(call.args, 'base64'));
  return dumps(value, { dialect: 'ecmascript' });
}

function excerpt(outcome, offset = 0) {
  if ('error' in outcome) return `threw ${outcome.error}`;
  return String(outcome.value).slice(Math.max(0, offset - 20), offset + 20);
}

async function main(file) {
  const replay = shadow(recorded, candidate, {
    on_mismatch(mismatch) {
      console.log(`call ${replay.stats.calls}`);
      console.log(`  recorded: ${excerpt(mismatch.control, mismatch.offset)}`);
      console.log(`  replayed: ${excerpt(mismatch.candidate, mismatch.offset)}`);
    },
  });
  for await (const call of iterload(file, { lines: true })) {
    try {
      replay(call);
    } catch {
      // The call threw when it was recorded, and `shadow` has checked that the candidate does too.
    }
  }
  console.log(`${replay.stats.mismatches} of ${replay.stats.compared} calls differ`);
  process.exitCode = replay.stats.mismatches === 0 ? 0 : 1;
}

const [file] = process.argv.slice(2);
if (file === undefined) {
  console.error('usage: node shadow-replay.js FILE');
  process.exit(2);
}
main(file);
