// Descriptors and FileHandles as sources and targets.
const fs = require('node:fs');
const { dump, dumpAsync, iterload, load, loadAsync } = require('../../..');
const { collect, makeRows, PLAIN, useFolder } = require('../helpers');

const rows = makeRows(30_000);
const handles = [];
afterEach(() => Promise.all(handles.splice(0).map((handle) => handle.close())));
// After that hook, since Windows cannot remove a folder with an open file.
const folder = useFolder();

async function open(path, mode) {
  handles.push(await fs.promises.open(path, mode));
  return handles.at(-1);
}

describe.each([
  ['a FileHandle', (handle) => handle],
  ['a descriptor', (handle) => handle.fd],
])('%s', (_, asArgument) => {
  test('is written from its position, and left open, after a failure too', async () => {
    const handle = await open(folder.path('a'), 'w');
    await handle.write('head');
    await dumpAsync(rows, asArgument(handle), PLAIN);
    await expect(dumpAsync(/x/, asArgument(handle))).rejects.toThrow(TypeError);
    await handle.write('tail');
    expect(folder.read('a')).toBe(`head${JSON.stringify(rows)}tail`);
  });

  test('is read from its position, where max_bytes starts too, and left open', async () => {
    const handle = await open(folder.write('a', 'head[1]'));
    await handle.read(Buffer.alloc(4), 0, 4);
    expect(await loadAsync(asArgument(handle), { max_bytes: 3 })).toEqual([1]);
    expect((await handle.stat()).size).toBe(7);
  });

  test('gives its items, and stays open when the loop is left', async () => {
    const file = folder.write('a', JSON.stringify(rows));
    expect(await collect(iterload(asArgument(await open(file))))).toHaveLength(rows.length);
    const handle = await open(file);
    for await (const row of iterload(asArgument(handle))) if (row.id === 1) break;
    expect((await handle.stat()).isFile()).toBe(true);
  });

  test('that is open the wrong way is an error', async () => {
    const file = folder.write('a', '1');
    const code = expect.stringMatching(/EBADF|EPERM/);
    await expect(dumpAsync(2, asArgument(await open(file)))).rejects.toMatchObject({ code });
    await expect(loadAsync(asArgument(await open(file, 'a')))).rejects.toMatchObject({ code });
  });
});

test('a FileHandle that is closed meanwhile is an error, whoever gets its descriptor', async () => {
  const handle = await open(folder.path('a'), 'w');
  async function* lines() {
    await handle.close();
    await open(folder.path('other'), 'w');
    yield 1;
  }
  await expect(dumpAsync(lines(), handle, { lines: true })).rejects.toMatchObject({
    code: 'EBADF',
  });
  expect(folder.read('other')).toBe('');
});

test('dump and load leave a FileHandle untouched, and name functions that take it', async () => {
  const handle = await open(folder.write('a', '[1]'), 'r+');
  expect(() => dump(2, handle)).toThrow(/dumpAsync/);
  expect(() => load(handle)).toThrow(/loadAsync/);
  expect(await loadAsync(handle)).toEqual([1]);
});

test.each([-1, 1.5, NaN, 2 ** 30])('%p is no descriptor', async (fd) => {
  const code = expect.stringMatching(/^(EBADF|ERR_OUT_OF_RANGE|ERR_INVALID_ARG_TYPE)$/);
  await expect(loadAsync(fd)).rejects.toMatchObject({ code });
  await expect(dumpAsync(1, fd)).rejects.toMatchObject({ code });
});
