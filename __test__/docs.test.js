// Runs the manual's examples, and holds its links and lists to the code.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const ujson = require('..');
const { scripts } = require('../package.json');
const { ROOT, installCopy, runNode, useTemporaryFolder } = require('./packaging/support');
const { blocksOf, expectInOrder, read, shownLines, withoutCode } = require('./support/manual');
const { describeWithPython, runPython } = require('./support/needs');

// Its examples need other packages, so __test__/frameworks runs them.
const SERVICES_PAGE = 'docs/services.md';

const EVENT_PARSER = 'eventsource-parser';

const testWithShell = process.platform === 'win32' ? test.skip : test;
const matches = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);

const pages = ['.', 'docs', 'benches'].flatMap((folder) =>
  fs
    .readdirSync(path.join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => path.posix.join(folder, name)),
);

const blocks = pages.filter((page) => page !== SERVICES_PAGE).flatMap(blocksOf);
const blocksIn = (language) =>
  blocks.filter((block) => block.language === language).map(({ place, code }) => [place, code]);

describe('examples', () => {
  const inFolder = useTemporaryFolder();

  test('output is told from explanation', () => {
    const code = '// why\nf(); // 1\ng();\n// 2\n//   3\n\n  // why\n  // not\nh("a://b");\n';
    expect(shownLines(code, '//')).toEqual(['1', '2', '  3']);
  });

  test('each block is in a language that is run, or is known not to be', () => {
    const known = ['js', 'python', 'console', 'sh', 'text'];
    expect(blocks.filter(({ language }) => !known.includes(language))).toEqual([]);
  });

  // `fetch` turns on TCP keep-alive, which Wine refuses.
  const canRun = ([, code]) => process.platform !== 'win32' || !code.includes('fetch(');

  test.each(blocksIn('js').filter(canRun))('%s prints what it shows', (_, code) => {
    installCopy(inFolder());
    if (code.includes(EVENT_PARSER)) {
      const folder = path.join('node_modules', EVENT_PARSER);
      fs.cpSync(path.join(ROOT, folder), inFolder(folder), { recursive: true, dereference: true });
    }
    const file = /^import /m.test(code) ? 'example.mjs' : 'example.cjs';
    fs.writeFileSync(inFolder(file), code);
    const env = { ...process.env, FORCE_COLOR: '0' };
    expectInOrder(runNode([file], { cwd: inFolder(), env }), shownLines(code, '//'));
  });

  testWithShell.each(blocksIn('console'))('%s is what a shell shows', (_, session) => {
    const command = /^\$ (.*)\n/gm;
    const script = ['ujson() { "$NODE" "$CLI" "$@"; }', ...matches(session, command)].join('\n');
    const env = { ...process.env, NODE: process.execPath, CLI: path.join(ROOT, 'cli.js') };
    const printed = execFileSync('sh', ['-ec', script], { cwd: inFolder(), env, encoding: 'utf8' });
    expect(printed).toBe(session.replace(command, ''));
  });

  describeWithPython('in Python', () => {
    test.each(blocksIn('python'))('%s prints what it shows', (_, code) => {
      expectInOrder(runPython(code).toString(), shownLines(code, '#'));
    });
  });
});

describe.each(pages)('%s', (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');

  function leadsSomewhere(link) {
    const [file, anchor] = link.split('#');
    const target = file ? path.join(ROOT, path.dirname(page), file) : path.join(ROOT, page);
    if (!fs.existsSync(target)) return false;
    if (anchor === undefined) return true;
    return matches(withoutCode(target), /^#+ (.*)/gm).some((title) => anchorOf(title) === anchor);
  }

  test('links to files and headings that exist', () => {
    const links = matches(withoutCode(page), /\]\((?!\w+:)([^)]+)\)/g);
    expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
  });

  test('names npm scripts that exist', () => {
    const named = matches(read(page), /npm run ([\w:-]+)/g);
    expect(named.filter((name) => !(name in scripts))).toEqual([]);
  });
});

describe('the reference', () => {
  const typings = read('index.d.ts');

  test.each([
    ['export', Object.keys(ujson)],
    ['error code', matches(typings, /'(ERR_UJSON_\w+)'/g)],
    [
      'option',
      matches(typings, /^interface \w+Options\b.*\{\n((?: .*\n)*)/gm).flatMap((members) =>
        matches(members, /^ {4}(\w+)\?:/gm),
      ),
    ],
  ])('docs/api.md names every %s', (_, names) => {
    const named = matches(withoutCode('docs/api.md'), /`(\w+)[`(]/g);
    expect(names).not.toEqual([]);
    expect(names.filter((name) => !named.includes(name))).toEqual([]);
  });

  test('every declaration in index.d.ts has a doc comment', () => {
    const declared = matches(typings, /^(?:declare \w+|interface|type) (\w+)/gm);
    const documented = matches(typings, /\*\/\n(?:declare \w+|interface|type) (\w+)/g);
    expect(declared).toContain('loads');
    expect(documented).toEqual(declared);
  });
});
