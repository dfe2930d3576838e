// A million rows from an async generator, nested in an object, as the manual says to send them.
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const { PassThrough } = require('node:stream');
const { setTimeout: sleep } = require('node:timers/promises');
const v8 = require('node:v8');
const vm = require('node:vm');
const { dumpAsync } = require('ujson-napi');
const { open } = require('../support/servers');

const ROW_COUNT = 1_000_000;
const BYTES_BETWEEN_STOPS = 16e6;
const OPTIONS = { dialect: 'ecmascript', iterable_as_array: true };
const NOTE = 'enough text that the answer is far larger than the buffers of a socket';

v8.setFlagsFromString('--expose-gc');
const collectGarbage = vm.runInNewContext('gc');

function liveBytes() {
  collectGarbage();
  const { heapUsed } = process.memoryUsage();
  // The second collection waits for the first to have freed its Buffers.
  collectGarbage();
  return heapUsed + process.memoryUsage().arrayBuffers;
}

function streaming(name, read) {
  const cursor = { taken: 0, isClosed: false };
  async function* rows() {
    try {
      while (cursor.taken < ROW_COUNT) yield { id: cursor.taken++, note: NOTE };
    } finally {
      cursor.isClosed = true;
    }
  }

  let outcome;
  function write(target) {
    outcome = dumpAsync({ page: { id: 2n ** 63n, rows: rows() } }, target, OPTIONS).then(
      () => 'resolved',
      () => 'rejected',
    );
    return target;
  }

  return {
    name,
    routes: (app) =>
      app.get('/', (_request, reply) => {
        reply.type('application/json');
        if ('raw' in reply) reply.send(write(new PassThrough()));
        else write(reply);
      }),
    async client(port) {
      const [response] = await once(open(port, {}).end(), 'response');
      const result = await read(response, cursor);
      return { ...result, outcome: await outcome, ...cursor };
    },
  };
}

/** Stops now and then, until the server has stopped too, and sees how much is held then. */
async function readSlowly(response, cursor) {
  const hash = createHash('sha1');
  const before = liveBytes();
  const result = { bytes: 0, mostHeld: 0 };
  let nextStop = 0;
  for await (const chunk of response) {
    hash.update(chunk);
    result.bytes += chunk.length;
    if (result.bytes < nextStop) continue;
    nextStop += BYTES_BETWEEN_STOPS;
    for (let taken; taken !== cursor.taken; await sleep(20)) taken = cursor.taken;
    result.mostHeld = Math.max(result.mostHeld, liveBytes() - before);
    result.takenAtFirstStop ??= cursor.taken;
  }
  return { ...result, isExact: hash.digest('hex') === expectedDigest() };
}

function expectedDigest() {
  const hash = createHash('sha1').update('{"page":{"id":9223372036854775808,"rows":[');
  for (let start = 0; start < ROW_COUNT; start += 1000) {
    const rows = Array.from({ length: 1000 }, (_, at) => `{"id":${start + at},"note":"${NOTE}"}`);
    hash.update(`${start === 0 ? '' : ','}${rows}`);
  }
  return hash.update(']}}').digest('hex');
}

async function leave(response) {
  await once(response, 'data');
  response.destroy();
}

module.exports = [streaming('slow', readSlowly), streaming('leaving', leave)];
