const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { text: readText } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');
const { version } = require('../../package.json');
const { describeOnPosix, makeRows, toLines, useFolder } = require('../io/helpers');
const { CLI, startUjson, success, ujson } = require('./helpers');

const folder = useFolder();

describe('output', () => {
  test('keeps 1.0, big integers and the order of keys', () => {
    expect(ujson([], '{"b":1.0,"5":[12345678901234567890]}')).toEqual(
      success('{\n    "b": 1.0,\n    "5": [\n        12345678901234567890\n    ]\n}\n'),
    );
  });

  test.each([
    [['--dialect', 'ujson', '--compact'], '{"b":"\\u00e9\\/","a":[1.0,1e-7]}\n'],
    [['--dialect=ecmascript', '--compact'], '{"b":"é/","a":[1,1e-7]}\n'],
    [['--dialect', 'canonical'], '{"a":[1,1e-7],"b":"é/"}\n'],
  ])('%j', (args, expected) => {
    expect(ujson(args, '{"b":"é/","a":[1.0,1e-07]}')).toEqual(success(expected));
  });

  test('a dash is standard input or output', () => {
    expect(ujson(['-', '-'], '1')).toEqual(success('1\n'));
  });

  test('reads UTF-16 with CRLF and blank lines', () => {
    const input = Buffer.from('\ufeff"é"\r\n\r\n2\r\n', 'utf16le');
    expect(ujson(['--json-lines'], input)).toEqual(success('"\\u00e9"\n2\n'));
  });

  test('keeps a lone surrogate escaped', () => {
    expect(ujson(['--no-ensure-ascii'], '"\\udead"')).toEqual(success('"\\udead"\n'));
  });

  test('--help and --version', () => {
    expect(ujson(['-h'])).toEqual(success(expect.stringMatching(/^usage: ujson[^]*--sort-keys/)));
    expect(ujson(['--version'])).toEqual(success(`${version}\n`));
  });
});

describe('outfile', () => {
  const rows = makeRows(50_000);

  test.each([
    [[], `${JSON.stringify(rows)}\n`],
    [['--json-lines'], toLines(rows)],
  ])('may be infile: %j', (flags, tidy) => {
    const file = folder.write('a.json', tidy.replaceAll(':', ' : '));
    expect(ujson([...flags, '--compact', '--no-ensure-ascii', file, file])).toEqual(success(''));
    expect(folder.read('a.json')).toBe(tidy);
    expect(folder.list()).toEqual(['a.json']);
  });

  test('is left as it was after bad input', () => {
    const text = `${toLines(rows)}oops\n`;
    const file = folder.write('a.jsonl', text);
    expect(ujson(['--json-lines', file, file]).status).toBe(1);
    expect(folder.read('a.jsonl')).toBe(text);
    expect(folder.list()).toEqual(['a.jsonl']);
  });

  test('in a missing folder is a failure that names it', () => {
    const { status, stderr } = ujson(['-', folder.path('missing/a.json')], '1');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^ujson: ENOENT.*missing.a\.json'\n$/);
  });
});

describe('bad input', () => {
  test('is reported as file:line:column: cause, and nothing is written', () => {
    const file = folder.write('a.json', '{\n  "é": [1,]\n}');
    const { status, stdout, stderr } = ujson([file]);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr.replace(file, 'FILE')).toMatch(/^FILE:2:10: .*trailing comma.*\n$/i);
  });

  test('comes after the lines before it', () => {
    expect(ujson(['--json-lines'], '1\n2\noops\n4\n')).toEqual({
      status: 1,
      stdout: '1\n2\n',
      stderr: expect.stringMatching(/^<stdin>:3:1: /),
    });
  });

  test.each([
    ['no input', ''],
    ['an integer of 4301 digits', '1'.repeat(4301)],
    ['deep nesting', '['.repeat(1e5) + ']'.repeat(1e5)],
  ])('%s', (_, input) => {
    const failure = { status: 1, stdout: '', stderr: expect.stringMatching(/^<stdin>:1:\d+: /) };
    expect(ujson([], input)).toEqual(failure);
    expect(ujson(['--check'], input)).toEqual(failure);
  });

  test.each([
    [[], '1\n2\n', /^<stdin>:2:1: .*JSON Lines, add --json-lines\n$/],
    [[], '"\t"', /^<stdin>:1:2: .*escape it\n$/],
    [['--dialect', 'canonical'], '{"a":1,"a":2}', /^<stdin>:1:8: .*the canonical dialect\n$/],
  ])('is explained without the options of the library: %j %j', (args, input, message) => {
    const stderr = expect.stringMatching(message);
    expect(ujson(args, input)).toEqual({ status: 1, stdout: '', stderr });
  });

  test('a value that the dialect cannot hold is named by its path', () => {
    const { status, stderr } = ujson(['--dialect', 'canonical'], '{"a":[NaN]}');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^ujson: .*[ '"(]\/a\/0/);
  });
});

test('--check writes nothing', () => {
  expect(ujson(['--check'], '{"a":[1]}')).toEqual(success(''));
  expect(ujson(['--check', '--json-lines'], '1\n2\n')).toEqual(success(''));
  expect(ujson(['--check', '--json-lines'], '1\n[\n')).toMatchObject({ status: 1, stdout: '' });
});

test.each([
  [['--colour'], 'unrecognized arguments: --colour'],
  [['-cx'], 'unrecognized arguments: -cx'],
  [['-co'], 'argument --output: expected one argument'],
  [['--check', '-o', 'a'], 'not allowed with argument --check'],
  [['--no'], 'ambiguous option'],
  [['--tab', '--compact'], 'not allowed with argument --tab'],
  [['--indent'], 'expected one argument'],
  [['--indent', '2.5'], 'invalid int value'],
  [['--indent', '1001'], '1000'],
  [['--tab=2'], 'takes no value'],
  [['--dialect', 'yaml'], 'invalid choice'],
  [['--dialect', 'canonical', '--tab'], 'canonical'],
  [['a', 'b', 'c'], 'unrecognized arguments: c'],
  [['--skip-bad-lines'], 'needs --json-lines'],
  [['--json-lines', '--multiple-values'], 'not allowed with argument --json-lines'],
  [['--keep-numbers', '--dialect', 'canonical'], 'not allowed with argument --dialect canonical'],
  [['--find', '$..a'], 'argument --find: '],
  [['--check', 'no-such-file.json'], "can't open 'no-such-file.json'"],
  [['no-such-file.json'], "can't open 'no-such-file.json'"],
  [['.'], 'directory'],
])('%j is a usage error', (args, message) => {
  const { status, stdout, stderr } = ujson(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^usage: ujson/);
  expect(stderr.split('ujson: error: ')[1]).toContain(message);
});

describeOnPosix('in a pipeline', () => {
  test('each line is written as it arrives', async () => {
    const child = startUjson(['--json-lines', '--compact']);
    child.stdin.write('[1, 2]\n');
    expect(`${await once(child.stdout, 'data')}`).toBe('[1,2]\n');
    child.stdin.end();
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  test('is quiet when its reader leaves', async () => {
    const child = startUjson([folder.write('a.json', JSON.stringify(makeRows(50_000)))]);
    child.stdout.once('data', () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([readText(child.stderr), once(child, 'exit')]);
    expect({ stderr, status }).toEqual({ stderr: '', status: 32 });
  });

  test('fails when standard output takes only a part', () => {
    const out = fs.openSync(folder.path('out'), 'w');
    const words = ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, CLI];
    const child = spawnSync('sh', words, { input: `"${'x'.repeat(5000)}"`, stdio: ['pipe', out] });
    fs.closeSync(out);
    expect(child.status).toBe(1);
    expect(`${child.stderr}`).toContain('EFBIG');
  });

  test.each(['SIGINT', 'SIGTERM'])(
    '%s leaves the old outfile, and nothing else',
    async (signal) => {
      const child = startUjson(['--json-lines', '-', folder.write('out', 'old')]);
      child.stdin.write('1\n');
      while (folder.list().length === 1) await sleep(5);
      child.kill(signal);
      expect(await once(child, 'exit')).toEqual([null, signal]);
      expect(folder.list()).toEqual(['out']);
      expect(folder.read('out')).toBe('old');
    },
  );

  test.each(['SIGHUP', 'SIGINT'])(
    'ends where %s cannot be raised, as on Windows',
    async (signal) => {
      const preload = folder.write(
        'preload.js',
        `const { kill } = process;
      process.kill = (pid, signal) => {
        if (signal === '${signal}') throw Object.assign(new Error('kill ENOSYS'), { code: 'ENOSYS' });
        kill(pid, signal);
      };`,
      );
      const args = ['--require', preload, CLI, '--json-lines', '-', folder.path('out')];
      const child = spawn(process.execPath, args, { timeout: 30_000, killSignal: 'SIGKILL' });
      while (folder.list().length === 1) await sleep(5);
      child.kill(signal);
      const [stderr, exit] = await Promise.all([readText(child.stderr), once(child, 'exit')]);
      expect([stderr, exit, folder.list()]).toEqual(['', [null, 'SIGTERM'], ['preload.js']]);
    },
  );
});
