// Loads the package with an eye on its instances. This runs in the process that `runOnWasm` starts.

/** Calls `disturb` while a reader and a writer are half way. Lists what has then gone wrong. */
async function interleave({ dumps, iterencode, iterload, loads }, disturb) {
  const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, name: `the row of id ${id}` }));
  const text = JSON.stringify(rows, null, 1);
  const faults = new Set();
  const check = (what, found, expected) => found === expected || faults.add(what);
  // Other shapes and another layout, so that a mix-up of either shows.
  const callMeanwhile = (round) => {
    const other = JSON.stringify(Array(60).fill({ [`key ${round}`]: round, name: 0 }), null, 2);
    check('a later call', dumps(loads(other), { indent: 2 }), other);
  };

  const reader = iterload([Buffer.from(text)]);
  const writer = iterencode(rows, { indent: 1 });
  const items = [(await reader.next()).value];
  const chunks = [writer.next().value];
  callMeanwhile(0);
  disturb();
  for (const chunk of writer) callMeanwhile(chunks.push(chunk));
  for await (const item of reader) if (items.push(item) % 1000 === 0) callMeanwhile(items.length);
  check('the writer was not half way', chunks.length > 2, true);
  check('the writer', Buffer.concat(chunks).toString(), text);
  check('the reader', JSON.stringify(items, null, 1), text);
  return [...faults];
}

module.exports = function watch(entry) {
  const memories = [];
  /** Held until `sizesAlive` is asked for, so that `sizes` misses none. */
  let strong = [];
  /** Functions to call ahead of the module's imports, by name. */
  const beforeImport = {};
  const { Instance } = WebAssembly;
  WebAssembly.Instance = function (module, { host }) {
    const watched = Object.entries(host).map(([name, call]) => [
      name,
      (...args) => (beforeImport[name]?.(), call(...args)),
    ]);
    const instance = new Instance(module, { host: Object.fromEntries(watched) });
    memories.push(new WeakRef(instance.exports.memory));
    strong.push(instance.exports.memory);
    return instance;
  };

  const ujson = require(entry);
  const sizes = () => strong.map((memory) => memory.buffer.byteLength);
  async function sizesAlive() {
    strong = [];
    await new Promise(setImmediate);
    globalThis.gc();
    return memories.flatMap((memory) => memory.deref()?.buffer.byteLength ?? []);
  }
  const tools = { beforeImport, sizes, sizesAlive };
  return [ujson, { ...tools, interleave: (disturb) => interleave(ujson, disturb) }];
};
