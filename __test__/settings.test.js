// Every run of the suite includes this file, so that a setting which has no effect is noticed.
const { engine, writer } = require('..');
const { runIsolated } = require('./support/isolated');

test('the suite runs on the engine that was asked for, and otherwise on the addon', () => {
  expect(engine).toBe(process.env.UJSON_NAPI_ENGINE || 'native');
});

// CI runs only Nodes that have the direct writer. A contributor's may be any.
const usualWriter = process.env.CI === 'true' ? 'direct' : undefined;
const wantedWriter = engine === 'wasm' ? 'portable' : process.env.UJSON_NAPI_WRITER || usualWriter;

(wantedWriter ? test : test.skip)('the suite runs with the writer that was asked for', () => {
  expect(writer).toBe(wantedWriter);
});

const level = process.env.UJSON_NAPI_SIMD;

(level ? test : test.skip)('the addon uses the vector instructions that were asked for', () => {
  const levelInUse = (entry) => {
    const { dlopen } = process;
    let created;
    process.dlopen = (addon, ...rest) => {
      dlopen(addon, ...rest);
      const { createEngine } = addon.exports;
      addon.exports.createEngine = (...args) => (created = createEngine(...args));
    };
    require(entry);
    return created.simd;
  };
  expect(runIsolated(levelInUse, { load: false })).toBe(level);
});

const FLAG = '--disallow-code-generation-from-strings';

test(`the test sandbox generates code unless Node has ${FLAG}`, () => {
  const generate = () => new Function('return 7')();
  if ([...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes(FLAG)) {
    expect(generate).toThrow(EvalError);
  } else {
    expect(generate()).toBe(7);
  }
});
