// The iterators against other streaming readers, and the async functions against the blocking ones.
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const readline = require('node:readline');
const { dump, dumpAsync, iterfind, iterload, iterpartial, load, loadAsync } = require('../..');
const { digest, digestOfValue } = require('../lib/equality');
const { secondsWithDelays } = require('../lib/event-loop');
const { megabytesPerSecond, milliseconds, ratio, size, table } = require('../lib/markdown');
const { loadPeer } = require('../lib/peers');
const { percentile } = require('../lib/stats');
const { checkContest, raceMeasures, raceSingly, secondsOf } = require('../lib/timing');
const { longRowsOfSize, objectOf } = require('../lib/workloads');

const PARTIAL_BYTES = 143e3;

// A reader hands each item of a file to `visit`. The two libraries do so without a promise for
// each item, which is their fastest way.
function iterloadReader(options) {
  return async (file, visit) => {
    for await (const item of iterload(file, options)) visit(item);
  };
}

async function readWithStreamJson(file, visit, streamArray) {
  const items = fs
    .createReadStream(file)
    .pipe(streamArray.withParserAsStream({ streamValues: false }));
  items.on('data', ({ value }) => visit(value));
  await once(items, 'end');
}

function streamparserReader(paths) {
  return async (file, visit, { JSONParser }) => {
    const parser = new JSONParser({ paths, keepStack: false });
    parser.onValue = ({ value }) => visit(value);
    for await (const chunk of fs.createReadStream(file)) parser.write(chunk);
  };
}

const FOUND = ['$.meta', '$.users.*'];

async function findWithIterfind(file, visit) {
  for await (const { value } of iterfind(file, FOUND)) visit(value);
}

function linesOf(file) {
  return readline.createInterface({ input: fs.createReadStream(file), crlfDelay: Infinity });
}

async function readWithReadlineLoop(file, visit) {
  for await (const line of linesOf(file)) visit(JSON.parse(line));
}

async function readWithReadlineEvents(file, visit) {
  const lines = linesOf(file);
  lines.on('line', (line) => visit(JSON.parse(line)));
  await once(lines, 'close');
}

async function itemsOf({ read, library }, file) {
  const items = [];
  await read(file, (item) => items.push(item), library);
  return items;
}

/** A row for each of `others`. */
async function iterationRows({ input, file, ours, others }, rounds) {
  const readers = [{ read: ours }, ...others.filter(({ skipped }) => !skipped)];
  const calls = readers.map((reader) => () => itemsOf(reader, file));
  await checkContest({ name: input, calls, digest: digestOfValue });
  const { seconds, speeds } = await raceMeasures(
    readers.map(
      ({ read, library }) =>
        () =>
          secondsOf(() => read(file, () => {}, library)),
    ),
    rounds,
  );
  const bytes = fs.statSync(file).size;
  const rate = (index) => megabytesPerSecond(bytes, seconds[index]);
  return others.map((other) => {
    const index = readers.indexOf(other);
    const label = `${input}, ${size(bytes)}`;
    if (other.skipped) return [label, `${other.label}, ${other.skipped}`, '', rate(0), ''];
    return [label, other.label, rate(index), rate(0), ratio(1 / speeds[index])];
  });
}

async function iterationTable(bytes, rounds, scratch) {
  const [arrayFile, objectFile, linesFile] = ['array.json', 'object.json', 'lines.jsonl'].map(
    (name) => path.join(scratch, name),
  );
  fs.writeFileSync(arrayFile, JSON.stringify(longRowsOfSize(bytes)));
  fs.writeFileSync(
    linesFile,
    longRowsOfSize(2 * bytes)
      .map((row) => `${JSON.stringify(row)}\n`)
      .join(''),
  );
  const users = objectOf(Math.round(bytes / 70), (id) => [
    `user${id}`,
    { id, name: `Name ${id}`, active: id % 3 > 0 },
  ]);
  fs.writeFileSync(objectFile, JSON.stringify({ meta: { page: 1 }, users }));
  const streamparser = await loadPeer('@streamparser/json');
  const streamJson = await loadPeer('stream-json', 'stream-json/streamers/stream-array.js');
  const array = {
    input: 'one array',
    file: arrayFile,
    ours: iterloadReader(),
    others: [
      { ...streamJson, read: readWithStreamJson },
      { ...streamparser, read: streamparserReader(['$.*']) },
    ],
  };
  const object = {
    input: 'an object keyed by id, with `iterfind`',
    file: objectFile,
    ours: findWithIterfind,
    others: [{ ...streamparser, read: streamparserReader(FOUND) }],
  };
  const lines = {
    input: 'JSON Lines',
    file: linesFile,
    ours: iterloadReader({ lines: true }),
    others: [
      { label: 'readline and `JSON.parse`, `for await`', read: readWithReadlineLoop },
      { label: 'readline and `JSON.parse`, events', read: readWithReadlineEvents },
    ],
  };
  return table(
    ['Input', 'Other reader', 'Its MB/s', 'Our MB/s', 'Its time over ours'],
    [
      ...(await iterationRows(array, rounds)),
      ...(await iterationRows(object, rounds)),
      ...(await iterationRows(lines, 2 * rounds + 1)),
    ],
    2,
  );
}

/** The last value that `read` yields for a stream of these chunks. */
async function lastStage(read, chunks) {
  async function* stream() {
    for (const chunk of chunks) yield chunk;
  }
  let last;
  for await (last of read(stream()));
  return last;
}

async function partialTable(rounds) {
  const jsonriver = await import('jsonriver');
  const rows = longRowsOfSize(PARTIAL_BYTES);
  const notes = rows.map(({ note }) => note).join('\n');
  const inputs = { rows, 'one long string': { text: notes.padEnd(PARTIAL_BYTES, notes) } };
  const lines = [];
  for (const [name, value] of Object.entries(inputs)) {
    const text = JSON.stringify(value);
    for (const length of [4, 4096]) {
      const chunks = text.match(new RegExp(`.{1,${length}}`, 'gs'));
      // A call on long chunks is too short to time by itself.
      const repeats = length > 4 ? 30 : 1;
      const calls = [jsonriver.parse, iterpartial].map((read) => async () => {
        for (let more = 1; more < repeats; more++) await lastStage(read, chunks);
        return lastStage(read, chunks);
      });
      const { seconds, speeds } = await raceSingly({ name, calls, digest: digestOfValue }, rounds);
      const times = seconds.map((time) => milliseconds(time / repeats));
      lines.push([`${name}, ${size(text.length)}`, `${length}`, ...times, ratio(speeds[1])]);
    }
  }
  return table(['Input', 'Chunk', 'jsonriver', '`iterpartial`', 'Its time over ours'], lines);
}

/** The rows as leaves of a tree in which no container has more than a dozen members. */
function nest(rows) {
  if (rows.length <= 12) return { rows };
  const part = Math.ceil(rows.length / 4);
  return objectOf(4, (index) => [
    `part${index}`,
    nest(rows.slice(index * part, (index + 1) * part)),
  ]);
}

/** `contest.calls` are a blocking call and its async twin. */
async function asyncRow(contest, file, rounds) {
  await checkContest(contest);
  const delays = contest.calls.map(() => []);
  const measures = contest.calls.map((call, index) => () => {
    // Or this call would pay for collecting the last one's hundreds of megabytes.
    globalThis.gc();
    return secondsWithDelays(call, delays[index]);
  });
  const { seconds, speeds } = await raceMeasures(measures, rounds);
  const bytes = fs.statSync(file).size;
  const delay = (part, fraction) => {
    const gaps = delays[1].map((gap) => gap[part]);
    return milliseconds(percentile(gaps, fraction));
  };
  return [
    `${contest.name}, ${size(bytes)}`,
    ...seconds.map((time) => megabytesPerSecond(bytes, time)),
    `${(speeds[1] * 100).toFixed(0)}%`,
    delay('whole', 0.99),
    delay('whole', 1),
    delay('own', 0.99),
  ];
}

function writingContest(layout, value, file) {
  return {
    name: `\`dumpAsync\`, ${layout}`,
    calls: [() => dump(value, file), () => dumpAsync(value, file)],
    digest: () => digest(fs.readFileSync(file)),
  };
}

function readingContest(layout, file) {
  return {
    name: `\`loadAsync\`, ${layout}`,
    calls: [() => load(file), () => loadAsync(file)],
    digest: digestOfValue,
  };
}

async function asyncTable(bytes, rounds, scratch) {
  const file = path.join(scratch, 'large.json');
  const rows = [];
  for (const [layout, arrange] of Object.entries({ flat: (list) => list, nested: nest })) {
    rows.push(
      await asyncRow(writingContest(layout, arrange(longRowsOfSize(bytes)), file), file, rounds),
    );
    rows.push(await asyncRow(readingContest(layout, file), file, rounds));
  }
  return table(
    ['Call', 'Blocking MB/s', 'Async MB/s', 'Speed kept', 'Delay p99', 'Delay max', 'p99 less GC'],
    rows,
  );
}

module.exports = async function streams({ quick, scratch }) {
  const rounds = quick ? 1 : 3;
  return {
    blocks: [
      'Reading the items of a file one by one.',
      await iterationTable(quick ? 5e6 : 20e6, rounds, scratch),
      'Showing a document as it arrives, in chunks of so many characters.',
      await partialTable(quick ? 5 : 15),
      'The async functions beside `dump` and `load`. Delay is the time between the ticks of a 1 ms ' +
        "timer during the async call. It includes the garbage collector's pauses, except in the " +
        'last column.',
      await asyncTable(quick ? 20e6 : 100e6, rounds, scratch),
    ],
  };
};
