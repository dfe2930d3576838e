// iterfind stays small over a 5 GB object of small records, whose keys never repeat.
const assert = require('node:assert/strict');
const { iterfind } = require('../../..');
const { assertSmallResident, runCase, step } = require('./support');

const BYTES = 5e9;
const IN_A_CHUNK = 10_000;
const PREFIX_LENGTH = 5;

const SUFFIXES = Array.from({ length: IN_A_CHUNK }, (_, index) => `-${index}`);
const NAMES = SUFFIXES.map((suffix) => `Zoë${suffix}`);
const prefixOf = (chunk) => `${chunk}`.padStart(PREFIX_LENGTH, '0');

/** The members of one chunk, with `#` where its number goes. */
const TEMPLATE = SUFFIXES.map((suffix, id) => {
  const record = { id, name: NAMES[id], score: id + 0.5, tags: ['new', 'paid'], active: true };
  return `"#${suffix}":${JSON.stringify(record)},`;
}).join('');
const chunkOf = (chunk) => Buffer.from(TEMPLATE.replaceAll('#', prefixOf(chunk)));
const CHUNKS = Math.ceil(BYTES / chunkOf(0).length);

function* document() {
  yield Buffer.from('{"users":{');
  for (let chunk = 0; chunk < CHUNKS; chunk++) yield chunkOf(chunk);
  yield Buffer.from('"last":null},"meta":"the end"}');
}

runCase(async () => {
  const records = CHUNKS * IN_A_CHUNK;
  await step(`iterfind of ${records} records`, async () => {
    const rest = [];
    let count = 0;
    let prefix;
    for await (const { path, value } of iterfind(document(), ['$.meta', '$.users.*'])) {
      if (count === records) {
        rest.push([path, value]);
        continue;
      }
      const id = count % IN_A_CHUNK;
      if (id === 0) prefix = prefixOf(count / IN_A_CHUNK);
      assert(path[1] === prefix + SUFFIXES[id] && value.id === id && value.name === NAMES[id]);
      count++;
    }
    assert.deepEqual(rest, [
      [['users', 'last'], null],
      [['meta'], 'the end'],
    ]);
  });
  assertSmallResident();
});
