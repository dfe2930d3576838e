// Runs a file of cases in a process of its own. The frameworks generate code, which one run of the
// suite forbids, and in Jest's sandbox they would not know Node's errors for errors.
const assert = require('node:assert/strict');
const { runNode } = require('../../packaging/support');
const { send, withServer } = require('./servers');

const FRAMEWORKS = ['fastify', 'express', 'express4'];

/** A case is `{ name, status, ... }` with its app and request; `on` lists its frameworks. */
function casesFor(framework, file) {
  return require(file).filter(({ on = FRAMEWORKS }) => on.includes(framework));
}

/** The answers of one app for each case: an adapted one, or a stock one. */
function answersTo(file, framework, variant) {
  const env = { ...process.env, NODE_OPTIONS: '', NO_DEPRECATION: 'express' };
  const options = { env, maxBuffer: Infinity, timeout: 120_000 };
  return JSON.parse(runNode([__filename, file, framework, variant], options));
}

/** Part of a route is set up by its first request, which must not show. */
async function sendTwice(port, testCase) {
  const first = await send(port, testCase);
  assert.deepEqual(await send(port, testCase), first, `${testCase.name}: the answer has changed`);
  return first;
}

async function main(file, framework, variant) {
  const answers = {};
  for (const testCase of casesFor(framework, file)) {
    if (testCase.name in answers) throw new Error(`Two cases are named ${testCase.name}`);
    const { client = sendTwice } = testCase;
    answers[testCase.name] = await withServer(framework, testCase, variant === 'adapted', (port) =>
      client(port, testCase),
    );
  }
  process.stdout.write(JSON.stringify(answers));
}

module.exports = { FRAMEWORKS, answersTo, casesFor };

if (require.main === module) main(...process.argv.slice(2));
