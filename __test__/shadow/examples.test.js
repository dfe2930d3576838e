const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

function runExample(name, ...args) {
  const script = path.join(__dirname, '..', '..', 'examples', name);
  return spawnSync(process.execPath, [script, ...args], { encoding: 'utf8' });
}

let folder;
beforeAll(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'ujson-shadow-'));
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

test('calls recorded by one process are replayed by another, which finds the Sets', () => {
  const file = path.join(folder, 'calls.jsonl');
  expect(runExample('shadow-record.js', file, '1').stdout).toMatch('sampled 200 of 200 calls');

  const replay = runExample('shadow-replay.js', file);
  expect(replay.stdout).toMatch(/call 10\n.*"tags":\{\}.*\n.*"tags":\["gift"\]/);
  expect(replay.stdout).toMatch('20 of 200 calls differ');
  expect(replay.status).toBe(1);

  const firstNine = fs.readFileSync(file, 'utf8').split('\n').slice(0, 9);
  fs.writeFileSync(file, firstNine.join('\n'));
  expect(runExample('shadow-replay.js', file)).toMatchObject({
    status: 0,
    stdout: '0 of 9 calls differ\n',
  });
});
