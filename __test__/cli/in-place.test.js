// A run that fails, or that has nothing to write, leaves its input as it was.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { gzipSync } = require('node:zlib');
const fc = require('fast-check');
const { describeOnPosix, useFolder } = require('../io/helpers');
const { describeWithPython } = require('../support/needs');
const { sample } = require('../support/random');
const { CLI, failure, success, ujson, ujsonOnTerminal } = require('./helpers');

const folder = useFolder();
const SKIPPING = ['--json-lines', '--skip-bad-lines'];

const KINDS = {
  document: '{"id":1,"rows":[1.0,"é"]}',
  indented: '{\n  "id": {\n    "a": []\n  }\n}\n',
  lines: '{"id":1}\n{"id":"two"}\n',
  'lines, one of them bad': '{"id":1}\n{oops}\n{"id":3}\n',
  'lines with a prefix': '12:00 {"id":1}\n12:01 {"id":2}\n',
  'lines with an overflow': '{"id":1}\n{"id":1e400}\n',
  'only a comment': '// nothing yet\n',
  comments: '{"id":1, // the first\n}',
  'cut off': '{"id":[1,"tw',
  'cut off in its first word': 'tru',
  gzip: gzipSync('{"id":1}\n'),
  'UTF-16': Buffer.from('\ufeff{"id":1}\r\n', 'utf16le'),
  binary: Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0, 0xff]),
};

test.each(['gzip', 'indented', 'lines with a prefix', 'lines, one of them bad'])(
  '--skip-bad-lines keeps a file of the kind %j',
  (kind) => {
    const file = folder.write('f', KINDS[kind]);
    expect(ujson([...SKIPPING, file, file])).toEqual(failure('', /write to another file\n$/));
    expect(fs.readFileSync(file)).toEqual(Buffer.from(KINDS[kind]));
    expect(folder.list()).toEqual(['f']);
  },
);

test('--find keeps a file in which it finds nothing', () => {
  const file = folder.write('f', KINDS.document);
  expect(ujson(['--find', '$.typo', file, file])).toEqual(failure('', /nothing was found/));
  expect(folder.read('f')).toBe(KINDS.document);
});

test('an empty file of lines is no failure', () => {
  const file = folder.write('f', '');
  expect(ujson(['--json-lines', file, file])).toEqual(success(''));
});

describe('a file that is not known to be the input', () => {
  const PREFIXED = KINDS['lines with a prefix'];

  test.each([
    [[...SKIPPING, '-'], PREFIXED, /nothing was left/],
    [[...SKIPPING, '-o'], PREFIXED, /nothing was left/],
    [[...SKIPPING, '--no-allow-nan', '-'], '1e400\n', /nothing was left/],
    [[...SKIPPING, '--find', '$.typo', '-'], KINDS['lines, one of them bad'], /nothing was left/],
    [['--find', '$.typo', '-o'], KINDS.document, /nothing was found/],
    [['--json-lines', '-o'], '\n', /no document was read/],
    [['--multiple-values', '--allow-partial', '-o'], '', /no document was read/],
  ])('is not emptied by %j', (flags, input, why) => {
    const file = folder.write('f', 'keep');
    expect(ujson([...flags, file], input)).toEqual(failure('', why));
    expect(folder.read('f')).toBe('keep');
    expect(folder.list()).toEqual(['f']);
  });

  test.each(['-', '-o'])('gets the good lines when it is named after %s', (word) => {
    const args = [...SKIPPING, '-c', word, folder.write('f', 'old')];
    expect(ujson(args, KINDS['lines, one of them bad']).status).toBe(1);
    expect(folder.read('f')).toBe('{"id":1}\n{"id":3}\n');
  });

  test('is emptied by a run without faults that has it as its second name', () => {
    expect(ujson(['--find', '$.typo', '-', folder.write('f', 'old')], '{}')).toEqual(success(''));
    expect(folder.read('f')).toBe('');
  });

  test('may be new or empty when there is nothing to write', () => {
    for (const file of [folder.path('new'), folder.write('empty', '')]) {
      expect(ujson(['--find', '$.typo', '-o', file], '{}')).toEqual(success(''));
      expect(fs.readFileSync(file, 'utf8')).toBe('');
    }
  });
});

test('a gzip file is not replaced with the text of another', () => {
  const file = folder.write('f', KINDS.gzip);
  expect(ujson(['-', file], '1')).toEqual(failure('', /is gzip/));
  expect(fs.readFileSync(file)).toEqual(KINDS.gzip);
});

describeOnPosix('under any name', () => {
  // Each is the end of a shell command, in a folder where `link` and `twin` lead to `f`.
  const REPLACING = ['f f', 'f ./f', 'f link', 'link f', 'twin f', '- f < f', '-o f f', '-o f < f'];
  const OVERWRITING = ['f >> f', 'f 1<> twin', 'f /dev/fd/3 3>> f', '- /dev/stdout < f >> f'];

  function runInShell(contents, flags, names) {
    for (const name of folder.list()) fs.rmSync(folder.path(name));
    fs.linkSync(folder.write('f', contents), folder.path('twin'));
    fs.symlinkSync('f', folder.path('link'));
    // The limit on a file's size ends a run that reads its own output.
    const words = ['-c', `ulimit -f 64; exec "$@" ${names}`, 'sh', process.execPath, CLI, ...flags];
    const { status } = spawnSync('sh', words, { cwd: folder.path() });
    expect(folder.list()).toEqual(['f', 'link', 'twin']);
    return { status, after: fs.readFileSync(folder.path('f')) };
  }

  test.each(OVERWRITING)('%s is refused, as it could not be undone', (names) => {
    const outcome = runInShell(KINDS.lines, ['--json-lines'], names);
    expect(outcome).toEqual({ status: 2, after: Buffer.from(KINDS.lines) });
  });

  test('random flags on random kinds of file either succeed or change nothing', () => {
    const sometimes = (...flags) => fc.constantFrom([], [], [], [], flags);
    const flagLists = fc.tuple(
      fc.constantFrom([], ['--json-lines'], SKIPPING, SKIPPING, ['--multiple-values']),
      fc.constantFrom([], [], ['--find', '$.id'], ['--find', '$.typo']),
      fc.constantFrom([], [], ['--dialect', 'canonical'], ['--keep-numbers'], ['--tab'], ['-cS']),
      ...['--jsonc', '--allow-partial', '--no-allow-nan', '-r'].map((flag) => sometimes(flag)),
    );
    const kinds = fc.constantFrom(...Object.keys(KINDS));
    const runs = fc.noBias(fc.tuple(kinds, flagLists, fc.constantFrom(...REPLACING)));
    const statuses = new Set();
    for (const [kind, lists, names] of sample(runs, 50)) {
      const flags = lists.flat();
      const { status, after } = runInShell(KINDS[kind], flags, names);
      const wanted = Buffer.from(status === 0 ? ujson(flags, KINDS[kind]).stdout : KINDS[kind]);
      expect({ kind, flags, names, after }).toEqual({ kind, flags, names, after: wanted });
      expect(after.length).toBeGreaterThan(0);
      statuses.add(status);
    }
    expect(statuses).toEqual(new Set([0, 1, 2]));
  });
});

describeOnPosix('--find with two names, as one would give them to jq', () => {
  const twoFiles = () => [
    '--find',
    '$.id',
    folder.write('a', '{"id":1}'),
    folder.write('b', '{"id":2}'),
  ];

  test('replaces the second in a script', () => {
    expect(ujson(twoFiles())).toEqual(success(''));
    expect(folder.read('b')).toBe('1\n');
  });

  describeWithPython('at a terminal', () => {
    test('keeps the second, and says how to read it or replace it', () => {
      const args = twoFiles();
      expect(ujsonOnTerminal(args)).toEqual(failure('', /add -o -; .* put -o before it/, 2));
      expect(ujsonOnTerminal([...args, '-o', '-'], { NO_COLOR: '1' })).toEqual(success('1\n2\n'));
      expect(ujsonOnTerminal(args.toSpliced(3, 0, '-o'))).toEqual(success(''));
      expect(folder.read('b')).toBe('1\n');
    });

    test.each(['a', 'new'])('writes %s, which is no other file that exists', (name) => {
      expect(ujsonOnTerminal(twoFiles().with(3, folder.path(name)))).toEqual(success(''));
      expect(folder.read(name)).toBe('1\n');
    });
  });
});
