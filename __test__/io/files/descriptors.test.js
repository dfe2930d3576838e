// Descriptors that take or give a little at a time, or are not ready.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { dump, dumpAsync, load, loadAsync } = require('../../..');
const { describeOnPosix, makeRows, PLAIN, systemError, useFolder } = require('../helpers');

const folder = useFolder();

/** Makes `fs.read` or `fs.write` move seven bytes at most, and answer every third call with EAGAIN. */
function makeReluctant(name) {
  const real = fs[`${name}Sync`];
  let calls = 0;
  function transfer(fd, buffer, offset, length) {
    if (++calls % 3 === 0) throw systemError('EAGAIN');
    return real(fd, buffer, offset, Math.min(length, 7), null);
  }
  jest.spyOn(fs, `${name}Sync`).mockImplementation(transfer);
  jest.spyOn(fs, name).mockImplementation((...args) => {
    try {
      setImmediate(args.at(-1), null, transfer(...args));
    } catch (error) {
      setImmediate(args.at(-1), error);
    }
  });
  return () => calls;
}

test.each([dump, dumpAsync])('%p survives short writes and EAGAIN', async (save) => {
  const rows = makeRows(20);
  const calls = makeReluctant('write');
  await save(rows, folder.path('a.json'), PLAIN);
  expect(calls()).toBeGreaterThan(100);
  expect(folder.read('a.json')).toBe(JSON.stringify(rows));
});

test.each([load, loadAsync])('%p survives short reads and EAGAIN', async (read) => {
  const rows = makeRows(20);
  const file = folder.write('a.json', JSON.stringify(rows));
  const calls = makeReluctant('read');
  expect(await read(file)).toEqual(rows);
  expect(calls()).toBeGreaterThan(100);
});

describeOnPosix('a real non-blocking pipe, with a slow process at its other end', () => {
  const { O_NONBLOCK, O_RDONLY, O_WRONLY } = fs.constants;
  const rows = makeRows(10_000);

  function openPipe() {
    const pipe = folder.fifo('pipe');
    return [O_RDONLY, O_WRONLY].map((access) => fs.openSync(pipe, access | O_NONBLOCK));
  }

  function startSlowCopy(from, to) {
    const child = spawn('sh', ['-c', 'sleep 0.1; cat'], { stdio: [from, to, 'inherit'] });
    fs.closeSync(from);
    fs.closeSync(to);
    return once(child, 'exit');
  }

  test('dump waits for room', async () => {
    const [reader, writer] = openPipe();
    const copied = startSlowCopy(reader, fs.openSync(folder.path('copy'), 'w'));
    dump(rows, writer, PLAIN);
    fs.closeSync(writer);
    await copied;
    expect(folder.read('copy')).toBe(JSON.stringify(rows));
  });

  test('load waits for data', async () => {
    const [reader, writer] = openPipe();
    const original = fs.openSync(folder.write('a.json', JSON.stringify(rows)), 'r');
    const copied = startSlowCopy(original, writer);
    expect(load(reader)).toEqual(rows);
    fs.closeSync(reader);
    await copied;
  });
});
