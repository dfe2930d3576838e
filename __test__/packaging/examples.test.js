const fs = require('node:fs');
const { runNode, useTemporaryFolder } = require('./support');

const inFolder = useTemporaryFolder();

test('the quick start reads a document exactly and writes it', () => {
  const printed = runNode(['examples/quick-start/index.js', inFolder('paid.json')]);
  expect(printed).toContain('ujson-napi reads the id as 9007199254740993\n');
  expect(printed).toContain('JSON.parse reads the id as 9007199254740992\n');
  expect(fs.readFileSync(inFolder('paid.json'), 'utf8').replace(/\s/g, '')).toBe(
    '{"customer":"Zo\\u00eb","id":9007199254740993,"items":[' +
      '{"count":2,"price":4.35,"sku":"tea\\/green"},{"count":1,"price":12.5,"sku":"mug"}' +
      '],"paid":true,"shipping":5.0}',
  );
});

test('the esbuild bundle runs away from any node_modules', () => {
  runNode(['examples/esbuild/build.js', inFolder()]);
  const printed = runNode(['app.js', '{"id": 9007199254740993, "a": 1}'], { cwd: inFolder() });
  expect(printed).toBe('{"a":1,"id":9007199254740993}\n');
});
