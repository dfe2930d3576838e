// The four jobs in a page, against that browser's JSON. sections/engines.js bundles and runs this.
import { dumpb, dumps, loads } from '../../web.mjs';

const WARM_UP_MS = 60;
const TURN_MS = 25;
const UNESCAPED = { ensure_ascii: false, escape_forward_slashes: false };
const decoder = new TextDecoder();
const encoder = new TextEncoder();

function flatten(text) {
  globalThis.character = text.charCodeAt(text.length >> 1);
  return text;
}

const rounded = (_, value) => (typeof value === 'bigint' ? Number(value) : value);
const ofValue = (value) => JSON.stringify(value, rounded);
const ofText = (text) => ofValue(JSON.parse(text));
const ofBytes = (bytes) => ofText(decoder.decode(bytes));

/** For each job: what makes results comparable, the built-in's call, and ours. */
function contestsOf(bytes) {
  const text = decoder.decode(bytes);
  const value = JSON.parse(text);
  return [
    [ofValue, () => JSON.parse(decoder.decode(bytes)), () => loads(bytes)],
    [ofValue, () => JSON.parse(text), () => loads(text)],
    [ofBytes, () => encoder.encode(JSON.stringify(value)), () => dumpb(value, UNESCAPED)],
    [ofText, () => flatten(JSON.stringify(value)), () => flatten(dumps(value))],
  ].map(([digest, ...calls]) => ({ digest, calls, speeds: [] }));
}

/** The time of one call. The clock is read after ever more of them, since it is slow and coarse. */
function timeOf(call, leastMs) {
  const start = performance.now();
  let count = 0;
  while (performance.now() - start < leastMs) {
    for (const goal = count + 1 + (count >> 2); count < goal; count++) call();
  }
  return (performance.now() - start) / count;
}

/** The built-in's time over ours, by document and job: the median of `rounds`. */
export async function measure({ files, rounds }) {
  const rows = [];
  for (const file of files) {
    rows.push(contestsOf(new Uint8Array(await (await fetch(file)).arrayBuffer())));
  }
  for (const { digest, calls } of rows.flat()) {
    if (digest(calls[0]()) !== digest(calls[1]()))
      throw new Error(`${calls[1]} gives another result`);
    for (const call of calls) timeOf(call, WARM_UP_MS);
  }
  for (let round = 0; round < rounds; round++) {
    for (const { calls, speeds } of rows.flat()) {
      const times = [];
      for (const index of round % 2 ? [0, 1] : [1, 0]) times[index] = timeOf(calls[index], TURN_MS);
      speeds.push(times[0] / times[1]);
    }
  }
  return rows.map((row) => row.map(({ speeds }) => speeds.toSorted((a, b) => a - b)[rounds >> 1]));
}
