// A short tour of the package by name, for runtimes and platforms where the Jest suite does not run.
// It fails unless the addon is in use; `node smoke.mjs wasm` expects the WebAssembly instead.
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import {
  JSONDecodeError,
  dump,
  dumpAsync,
  dumpb,
  dumps,
  engine,
  iterencode,
  iterload,
  load,
  loadAsync,
  loads,
  parse,
  stringify,
  version,
  writer,
} from 'ujson-napi';

assert.equal(engine, process.argv[2] ?? 'native');

// Only Node's own heap is ever read in place.
const runtime = ['bun', 'deno', 'node'].find((name) => name in process.versions);
if (runtime !== 'node' || engine === 'wasm') assert.equal(writer, 'portable');

const required = createRequire(import.meta.url)('ujson-napi');
assert.equal(required.JSONDecodeError, JSONDecodeError, 'require and import share one copy');

const exact = '{"id":18446744073709551615,"tiny":5e-324,"text":"\\u00e9\\/\\ud800"}';
assert.deepEqual(loads(exact), { id: 2n ** 64n - 1n, tiny: Number.MIN_VALUE, text: 'é/\ud800' });
assert.equal(dumps(loads(exact)), exact);
assert.throws(() => loads('[1,\n ?]'), { name: 'JSONDecodeError', pos: 5, lineno: 2, colno: 2 });

// Enough rows for a shape to get hot, with each odd character at every place in a vector.
const ODD = ['"', '\\', '\n', '\x1f', '/', 'é', '€', '😀', '\udc00'];
const rows = Array.from({ length: 5000 }, (_, id) => ({
  id,
  ratio: id / 7,
  text: 'a'.repeat(id % 67) + ODD[id % ODD.length] + 'z'.repeat(id % 41),
  tags: [null, id % 2 === 0, {}],
}));
const text = JSON.stringify(rows);
assert.equal(stringify(rows), text);
assert.equal(dumpb(rows, { dialect: 'ecmascript' }).toString(), text);
assert.deepEqual(JSON.parse(dumps(rows)), rows);
assert.deepEqual(parse(text), rows);
assert.deepEqual(loads(Buffer.from(JSON.stringify(rows, null, 8))), rows);

const streamed = [];
for await (const row of iterload(iterencode(rows))) streamed.push(row);
assert.deepEqual(streamed, rows);

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'ujson-smoke-'));
try {
  dump(rows, path.join(folder, 'a.json'));
  assert.deepEqual(await loadAsync(path.join(folder, 'a.json')), rows);
  await dumpAsync(rows, path.join(folder, 'b.json'));
  assert.deepEqual(load(path.join(folder, 'b.json')), rows);
} finally {
  fs.rmSync(folder, { recursive: true });
}

const where = `${runtime} ${process.versions[runtime]}, ${process.platform}-${process.arch}`;
console.log(
  `ujson-napi ${version} works on ${where}, with the ${engine} engine and the ${writer} writer`,
);
