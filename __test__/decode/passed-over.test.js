// What is passed over costs no memory, however long it is, and has the faults that it would if read.
const { iterfind, loadAsync } = require('../../index.js');
const { collect } = require('../io/helpers.js');
const { runIsolated } = require('../support/isolated.js');
const { chunksOf, faultOf, tryLoads } = require('../support/reading.js');
const { WINDOW } = require('../support/routes.js');

const MOST_MEGABYTES = 130;
const PEAK = require.resolve('../../scripts/memory/peak.js');
const REPORT_PEAK = require.resolve('../../scripts/memory/report-peak.js');

/** The text before and after a long run of one character, which makes a member of an object. */
const MEMBERS = {
  key: ['"', 'k', '":0'],
  number: ['"x":0.', '1', ''],
  string: ['"x":"', 's', '"'],
  'white space': ['"x":', ' ', '0'],
};
const WIDE_KEY = ['"€', 'k', '":0'];
const INNER_WIDE_KEY = ['"x":[{"€', 'k', '":0}]'];

/** Runs in its own process. Reads each member at a length of 200 MB, by one route. */
async function readHugeMembers(ujson, { route, members, options, peak }) {
  function* chunks([before, filler, after]) {
    const block = Buffer.alloc(1e6, filler);
    yield Buffer.from(`{${before}`);
    for (let count = 0; count < 200; count++) {
      // A filler with a # makes a member of its own, with a key that is new each time.
      if (filler === '#') yield Buffer.from(`${count}":0,"`);
      yield block;
    }
    yield Buffer.from(`${after},"rows":[7]}`);
  }
  const all = async (items) => {
    const found = [];
    for await (const item of items) found.push(item.value ?? item);
    return found;
  };
  const read = {
    iterfind: (source) => all(ujson.iterfind(source, '$.rows[*]', options)),
    wildcard: (source) => all(ujson.iterfind(source, '$.*[0]', options)),
    at: (source) => all(ujson.iterload(source, { at: '/rows', ...options })),
    pick: async (source) => (await ujson.loadAsync(source, { pick: ['$.rows'], ...options })).rows,
  }[route];
  const results = [];
  for (const member of members) results.push(await read(chunks(member)).catch(({ code }) => code));
  return { results, megabytes: require(peak).peakResidentBytes() / 1e6 };
}

function expectFlat(input, result) {
  const { results, megabytes } = runIsolated(readHugeMembers, { input: { ...input, peak: PEAK } });
  expect(results).toEqual(input.members.map(() => result));
  expect(megabytes).toBeLessThan(MOST_MEGABYTES);
}

describe(`200 MB of one token keep the process under ${MOST_MEGABYTES} MB`, () => {
  test.each([
    ['iterfind', { max_bytes: 100, proto_keys: 'error' }, [INNER_WIDE_KEY]],
    ['at', { max_bytes: 100 }, []],
    // Here max_bytes is about the whole input.
    ['pick', { max_bytes: 300e6 }, []],
  ])('with %s', (route, options, more) => {
    expectFlat({ route, options, members: [...Object.values(MEMBERS), ...more] }, [7]);
  });

  test('with --check', () => {
    async function check(entry, { members, report }) {
      const { spawn } = require('node:child_process');
      const { once } = require('node:events');
      const { Readable } = require('node:stream');
      function* chunks() {
        for (const [before, filler, after] of members) {
          const block = Buffer.alloc(1e6, filler);
          yield `{${before}`;
          for (let count = 0; count < 200; count++) yield block;
          yield `${after}}\n`;
        }
      }
      const command = [entry.replace(/index\.js$/, 'cli.js'), '--check', '--json-lines'];
      const stdio = ['pipe', 'ignore', 'inherit', 'pipe'];
      const child = spawn(process.execPath, ['--require', report, ...command], { stdio });
      Readable.from(chunks()).pipe(child.stdin);
      const [[bytes], [status]] = await Promise.all([
        once(child.stdio[3], 'data'),
        once(child, 'close'),
      ]);
      return { status, megabytes: Number(bytes) / 1e6 };
    }
    const input = { members: Object.values(MEMBERS), report: REPORT_PEAK };
    const { status, megabytes } = runIsolated(check, { input, load: false });
    expect(status).toBe(0);
    expect(megabytes).toBeLessThan(MOST_MEGABYTES);
  });

  test('or, if a key has to be held, it is refused early', () => {
    const keys = [MEMBERS.key, WIDE_KEY];
    const refused = 'ERR_UJSON_MAX_BYTES';
    // Each has its own process: WebAssembly returns the memory of one only at a later collection.
    for (const key of keys)
      expectFlat({ route: 'wildcard', options: { max_bytes: 100 }, members: [key] }, refused);
    const options = { max_bytes: 100, duplicate_keys: 'error' };
    for (const key of [...keys, ['"', '#', '":0']])
      expectFlat({ route: 'at', options, members: [key] }, refused);
  });
});

describe('a token that outlasts its window', () => {
  const long = (character) => character.repeat(2 * WINDOW);

  test.each([
    ['too many digits', `1${long('0')}`, {}],
    ['too many digits after zeros', `${long('0')}${'1'.repeat(4301)}`, { strict: false }],
    ['no exponent', `0.${long('1')}e+`, {}],
    ['a second point', `0.${long('1')}.5`, {}],
    ['a letter in it', `1e${long('1')}x`, {}],
    ['a bad escape in a key', `{"${long('k')}\\x":0}`, {}],
    ['a repeated key', `{"${long('k')}":0,"${long('k')}":0}`, { duplicate_keys: 'error' }],
    ['a later __proto__', `{"a":0,"${long('k')}":0,"__proto__":0}`, { proto_keys: 'error' }],
  ])('with %s has the same fault when it is passed over', async (_, value, options) => {
    const text = `{"x":${value},"id":1}`;
    const expected = tryLoads(text, options);
    expect(expected.code).toBeDefined();
    const picking = loadAsync(chunksOf(text, 5000), { ...options, pick: ['$.id'] });
    expect(await picking.catch(faultOf)).toEqual(expected);
  });

  test('is still found by its name, and given in the path of a wildcard', async () => {
    const key = long('k');
    const text = `{"${key}x":1,"${key}":2,"${key.slice(1)}":3}`;
    const find = (path) => collect(iterfind(chunksOf(text, 5000), path, { max_bytes: 10 }));
    expect(await find(`$.${key}`)).toEqual([{ path: [key], value: 2 }]);
    expect((await find('$.*')).map(({ path }) => path[0])).toEqual(Object.keys(JSON.parse(text)));
  });
});
