const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '..', '..');

/** For tests of links, modes, named pipes and signals. */
const describeOnPosix = process.platform === 'win32' ? describe.skip : describe;

/** Gives each test of the file an empty folder. */
function useFolder() {
  let root;
  beforeEach(() => {
    root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'ujson-test-')));
  });
  afterEach(() => {
    jest.restoreAllMocks();
    fs.rmSync(root, { recursive: true });
  });
  const folder = {
    path: (name = '.') => path.join(root, name),
    list: () => fs.readdirSync(root).toSorted(),
    read: (name) => fs.readFileSync(folder.path(name), 'utf8'),
    write(name, contents) {
      fs.writeFileSync(folder.path(name), contents);
      return folder.path(name);
    },
    fifo(name) {
      execFileSync('mkfifo', [folder.path(name)]);
      return folder.path(name);
    },
  };
  return folder;
}

/** Watches `fs` from now on. The result lists the descriptors opened and not yet closed. */
function watchDescriptors() {
  const { open, openSync, close, closeSync } = fs;
  const opened = new Set();
  jest.spyOn(fs, 'openSync').mockImplementation((...args) => {
    const fd = openSync(...args);
    opened.add(fd);
    return fd;
  });
  jest.spyOn(fs, 'open').mockImplementation((...args) => {
    const done = args.pop();
    open(...args, (error, fd) => {
      if (!error) opened.add(fd);
      done(error, fd);
    });
  });
  jest.spyOn(fs, 'closeSync').mockImplementation((fd) => {
    opened.delete(fd);
    closeSync(fd);
  });
  jest.spyOn(fs, 'close').mockImplementation((fd, done) => {
    opened.delete(fd);
    close(fd, done);
  });
  return () => [...opened];
}

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** The items that came before the iterable threw, and what it threw. */
async function collectUntilError(iterable) {
  const items = [];
  try {
    for await (const item of iterable) items.push(item);
  } catch (error) {
    return { items, error };
  }
  return { items };
}

/** A string or Buffer in pieces, cut at the given offsets. */
function cutAt(input, offsets) {
  const edges = [0, ...offsets.toSorted((a, b) => a - b), input.length];
  return edges.slice(1).map((end, index) => input.slice(edges[index], end));
}

function cutEvery(input, size) {
  const count = Math.max(Math.ceil(input.length / size) - 1, 0);
  return cutAt(
    input,
    Array.from({ length: count }, (_, index) => (index + 1) * size),
  );
}

/** Rows of about 60 bytes, which this package and the built-in JSON spell alike under `PLAIN`. */
function makeRows(count) {
  return Array.from({ length: count }, (_, id) => ({
    id,
    name: `né €${id} 🚀`,
    at: [id / 8, null],
  }));
}
const PLAIN = { ensure_ascii: false };

function toLines(items) {
  return items.map((item) => `${JSON.stringify(item)}\n`).join('');
}

/** Lets the event loop turn, so that whatever is not blocked gets on. */
async function turns(count = 20) {
  for (let turn = 0; turn < count; turn++) await new Promise(setImmediate);
}

function systemError(code) {
  return Object.assign(new Error(code), { code });
}

module.exports = {
  collect,
  collectUntilError,
  cutAt,
  cutEvery,
  describeOnPosix,
  makeRows,
  PLAIN,
  ROOT,
  systemError,
  toLines,
  turns,
  useFolder,
  watchDescriptors,
};
