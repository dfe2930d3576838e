// index.js is compacted so that it loads sooner, and must stay fit for debugging.
const fs = require('node:fs');
const path = require('node:path');
const { runIsolated } = require('../support/isolated');
const { ROOT } = require('./support');

test('index.js is ASCII without comments, in lines that suit an error report', () => {
  const source = fs.readFileSync(path.join(ROOT, 'index.js'), 'latin1');
  expect(source.match(/[\x80-\xff]|^\s*\/[/*] .*/m)?.[0]).toBeUndefined();
  expect(Math.max(...source.split('\n').map((line) => line.length))).toBeLessThan(300);
});

test('a stack trace names the functions of the package', () => {
  const stack = runIsolated(({ dumps }) => {
    try {
      dumps(1, { indnet: 2 });
    } catch (error) {
      return error.stack;
    }
  });
  expect(stack).toMatch(/at resolveEncodeOptions [^]*at dumps /);
});
