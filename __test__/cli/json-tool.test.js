// The command against the real `python3 -m json.tool`.
const fs = require('node:fs');
const { useFolder } = require('../io/helpers');
const {
  describeWithPython,
  describeWithShared,
  runPython,
  sharedPath,
} = require('../support/needs');
const { ujson } = require('./helpers');

const folder = useFolder();

// The file goes in as standard input: in Python 3.13.0, --json-lines closes a named one unread.
// Standard output is opened anew, as the tool closes it, and PYTHONUNBUFFERED would make it crawl.
const JSON_TOOL = `
import json, os, runpy, sys
for *sys.argv[1:], path in json.load(sys.stdin):
    sys.stdin = open(path, encoding="utf-8")
    with open(1, "w", encoding="utf-8", newline="\\n", closefd=False) as sys.stdout:
        runpy.run_module("json.tool", run_name="__main__")
    os.write(1, bytes(1))`;

/** The text around the first difference: Jest would take minutes over a diff of megabytes. */
function expectSameText(actual, expected) {
  let same = actual === expected ? expected.length : 0;
  while (same < expected.length && actual[same] === expected[same]) same++;
  const around = (text) => text.slice(Math.max(same - 40, 0), same + 40);
  expect(around(actual)).toBe(around(expected));
}

function expectSameOutput(flags, documentFile, linesFile) {
  const commands = [
    [...flags, documentFile],
    ['--json-lines', ...flags, linesFile],
  ];
  const expected = `${runPython(JSON_TOOL, JSON.stringify(commands))}`.split('\0');
  commands.forEach((args, index) => {
    const { status, stdout, stderr } = ujson(args);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expectSameText(stdout, expected[index]);
  });
}

const FLAGS = [
  [],
  ['--sort-keys'],
  ['--no-ensure-ascii'],
  ['--indent', '2'],
  ['--tab'],
  ['--no-indent'],
  ['--compact'],
];
const ODD_FLAGS = [
  ['--indent', '0'],
  ['--indent', '-1'],
  ['--indent=1_0'],
  ['--indent', '1', '--indent', '+3'],
  ['--sort', '--no-e', '--c', '--'],
];
const AWKWARD = [
  '{"b":1,"10":2,"9":3,"b":4,"__proto__":{},"～":[],"🚀":[[],{}],"":null}',
  '[1.0,1E2,-0,-0.0,0e0,1e-7,0.00002,1e15,1e16,1.10,1e400,-1e400,1e-400,NaN,-Infinity]',
  '[9007199254740991,9007199254740992,9007199254740993.0,-44444444444444444444,1e22]',
  '"a/\\/é\\u007f\\u2028\\ud83d\\ude80\\u0000\\t<&>"',
  '-0',
  '2.0',
];

describeWithPython('awkward values', () => {
  test.each([...FLAGS, ...ODD_FLAGS].map((flags) => [flags]))('%j', (flags) => {
    const document = folder.write('a.json', `[${AWKWARD}]`);
    expectSameOutput(flags, document, folder.write('a.jsonl', AWKWARD.join('\n')));
  });
});

describeWithPython('the corpus', () => {
  describeWithShared('has the same bytes', () => {
    const files = fs.readdirSync(sharedPath('corpus')).map((name) => sharedPath('corpus', name));
    const documents = files.filter((file) => file.endsWith('.json'));
    const lines = files.find((file) => file.endsWith('.ndjson'));

    test.each(FLAGS.map((flags) => [flags]))('%j', (flags) => {
      // As one array, which spares starting both programs for each document.
      const text = `[${documents.map((file) => fs.readFileSync(file, 'utf8'))}]`;
      expectSameOutput(flags, folder.write('corpus.json', text), lines);
    });
  });
});
