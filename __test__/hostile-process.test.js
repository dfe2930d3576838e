// Each of these bends the process itself, so each has one of its own.
const { runIsolated } = require('./support/isolated.js');

describe('tampered prototypes change nothing', () => {
  /** Runs in the child. */
  function readAndWrite(entry, { tamper, early }) {
    const row = '{"id":1,"toString":2,"0":3,"list":[1,"a string of some length",[0.5],{}]}';
    const wide = Array.from({ length: 300 }, (_, index) => `"k${index}":0`);
    const deep = `${'[{"id":'.repeat(100)}0${'}]'.repeat(100)}`;
    const text = `{"rows":[${`${row},`.repeat(2000)}${deep}],"wide":{${wide},"id":1},"id":[1,2,3]}`;
    const bytes = Buffer.from(text);
    const value = JSON.parse(text);
    const expected = JSON.stringify(value);
    if (early) require(entry).dumps(require(entry).loads(text));
    const { dumps, loads, parse, stringify } = require(entry);

    let intercepted = 0;
    const trap = { configurable: true, get() {}, set: () => void intercepted++ };
    const define = (target, keys, descriptor) => {
      for (const key of keys)
        Object.defineProperty(target, key, { __proto__: null, ...descriptor });
    };
    const OPTIONS = { indent: 2, sort_keys: true, max_depth: 1, object_hook: () => 0, id: 0 };
    ({
      setters: () => define(Object.prototype, ['id', 'list', 'k200', 'rows'], trap),
      'read-only properties': () => define(Object.prototype, ['id', 'k200'], { value: 0 }),
      'indexed setters on objects': () => define(Object.prototype, [0, 1, 2, 100], trap),
      'indexed setters on arrays': () => define(Array.prototype, [0, 1, 2, 3, 100, 1500], trap),
      'enumerable properties': () => Object.assign(Object.prototype, OPTIONS),
      'descriptor fields': () => Object.assign(Object.prototype, { get() {}, set() {} }),
      frozen: () =>
        [Object, Array, Error, Function].forEach((kind) => Object.freeze(kind.prototype)),
    })[tamper]();

    const failure = (action) => {
      try {
        return action();
      } catch (error) {
        return `${error.name} ${error.pos ?? error.path}`;
      }
    };
    return {
      text: JSON.stringify(loads(text, {})) === expected,
      bytes: JSON.stringify(loads(bytes)) === expected,
      hooked: JSON.stringify(loads(text, { object_pairs_hook: Object.fromEntries })) === expected,
      revived: JSON.stringify(parse(text, (_, item) => item)) === expected,
      dumps: dumps(value, {}) === expected,
      sorted:
        dumps({ b: [{ c: 1 }], a: new Map([[2, 1]]) }, { sort_keys: true }) ===
        '{"a":{"2":1},"b":[{"c":1}]}',
      stringify: stringify(value) === expected,
      errors: `${failure(() => loads('[x'))}, ${failure(() => dumps([[/x/]]))}`,
      intercepted,
    };
  }

  test.each([
    'setters',
    'read-only properties',
    'indexed setters on objects',
    'indexed setters on arrays',
    'enumerable properties',
    'descriptor fields',
    'frozen',
  ])('%s', (tamper) => {
    for (const early of [false, true]) {
      expect(runIsolated(readAndWrite, { input: { tamper, early }, load: false })).toEqual({
        text: true,
        bytes: true,
        hooked: true,
        revived: true,
        dumps: true,
        sorted: true,
        stringify: true,
        errors: 'JSONDecodeError 1, JSONEncodeError /0/0',
        intercepted: 0,
      });
    }
  });

  test('frozen before the package loads', () => {
    const result = runIsolated(
      ({ dumps, loads }) => {
        try {
          return loads(dumps(loads('{"toString":[1]}')) + ']');
        } catch ({ name, pos }) {
          return { name, pos };
        }
      },
      { flags: ['--frozen-intrinsics'] },
    );
    expect(result).toEqual({ name: 'JSONDecodeError', pos: 16 });
  });
});

test('the built-in JSON may be replaced by the drop-in', () => {
  const text = runIsolated(({ parse, stringify }) => {
    Object.assign(JSON, { parse, stringify });
    return JSON.stringify(JSON.parse(`[${'{"a\\"":9007199254740993},'.repeat(1000)}0]`).slice(-2));
  });
  expect(text).toBe('[{"a\\"":9007199254740993},0]');
});

test('on a nearly full stack a call gives its value or a RangeError, and the next is right', () => {
  const outcomes = runIsolated(({ dumps, loads }) => {
    const seen = new Set();
    for (let round = 0; round < 4; round++) {
      // New keys, often enough to be compiled just where the stack runs out.
      const rows = `{"k${round}":1,"text":"a string of some length"},`.repeat(400);
      const text = `[${rows}${'[{"a":'.repeat(50)}0${'}]'.repeat(50)}]`;
      const value = JSON.parse(text);
      const call = round % 2 ? () => dumps(value) : () => loads(text);
      const results = [];
      let successes = 0;
      const descend = () => {
        try {
          descend();
        } catch {
          // The stack is full here. Each frame on the way back has a little more room.
        }
        if (successes > 20) return;
        try {
          results[results.length] = call();
          successes++;
        } catch (error) {
          results[results.length] = error;
        }
      };
      descend();
      for (const result of [...results, dumps(loads(text))]) {
        const written = typeof result === 'string' ? result : JSON.stringify(result);
        seen.add(result instanceof Error ? result.name : written === text ? 'right' : 'wrong');
      }
    }
    return [...seen].sort();
  });
  expect(outcomes).toEqual(['RangeError', 'right']);
});

test('shared memory that another thread keeps changing gives a value or an error', () => {
  const outcomes = runIsolated(async ({ dumps, loads }) => {
    const { once } = require('node:events');
    const { Worker } = require('node:worker_threads');
    const text = JSON.stringify(
      Array.from({ length: 2000 }, (_, id) => ({ id, text: 'é€🚀\n plain text', x: 0.5 })),
    );
    const bytes = new Uint8Array(new SharedArrayBuffer(Buffer.byteLength(text)));
    bytes.set(Buffer.from(text));
    const scribble = () => {
      const { parentPort, workerData } = require('node:worker_threads');
      const junk = [0x22, 0x5c, 0xff, 0xf0, 0x80, 0x5d, 0x7b, 0x31, 0x00];
      parentPort.postMessage('started');
      for (let turn = 0; ; turn++) {
        const at = (turn * 7919) % workerData.length;
        const original = Atomics.exchange(workerData, at, junk[turn % junk.length]);
        Atomics.store(workerData, at, original);
      }
    };
    const worker = new Worker(`(${scribble})()`, { eval: true, workerData: bytes });
    await once(worker, 'message');
    const seen = new Set();
    const attempt = (action) => {
      try {
        seen.add(action().includes('\ufffd') ? 'repaired' : 'value');
      } catch (error) {
        seen.add(error.name);
      }
    };
    for (let round = 0; round < 60; round++) {
      attempt(() => JSON.stringify(loads(bytes)));
      attempt(() => JSON.parse(dumps(bytes, { reject_bytes: false })));
    }
    await worker.terminate();
    return { seen: [...seen], after: JSON.stringify(loads(text)) === text };
  });
  expect(['value', 'JSONDecodeError', 'JSONEncodeError']).toEqual(
    expect.arrayContaining(outcomes.seen),
  );
  expect(outcomes.after).toBe(true);
});
