// The fetching of the corpora, from a repository that is made here.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { fetchCorpora } = require('../../scripts/corpora/fetch');
const [, , RFC_8785] = require('../../scripts/corpora/sources');
const { describeWith } = require('../support/needs');
const { useTemporaryFolder } = require('./support');

const inFolder = useTemporaryFolder();

function git(...args) {
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgSign=false'];
  const words = [...settings.flatMap((setting) => ['-c', setting]), ...args];
  return `${execFileSync('git', words, { cwd: inFolder('origin'), stdio: 'pipe' })}`.trim();
}

/** Commits `files`, and returns a source that is pinned to that commit. */
function commit(files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(inFolder('origin', name)), { recursive: true });
    fs.writeFileSync(inFolder('origin', name), text);
  }
  git('init');
  git('config', 'uploadpack.allowFilter', 'true');
  git('add', '.');
  git('commit', '--message', 'Add data');
  const repository = pathToFileURL(inFolder('origin')).href;
  return { ...RFC_8785, repository, commit: git('rev-parse', 'HEAD') };
}

const FILES = {
  '.gitattributes': '* text eol=crlf\n',
  LICENSE: 'terms',
  'testdata/input/a.json': '[\n1]',
  'testdata/output/a.json': '[1]',
  'testdata/other.json': '2',
};
const fetched = (...parts) => inFolder('corpora', RFC_8785.into, ...parts);

describeWith('git', () => spawnSync('git', ['--version']).status === 0)('the corpora', () => {
  test('are the wanted files of the pinned commit, byte for byte, and are fetched once', () => {
    const pinned = commit(FILES);
    const later = commit({ 'testdata/input/a.json': '3' });
    fetchCorpora([pinned], inFolder('corpora'));
    expect(fs.readdirSync(fetched()).toSorted()).toEqual(['LICENSE', 'input', 'output']);
    expect(fs.readFileSync(fetched('input', 'a.json'), 'utf8')).toBe('[\n1]');

    fetchCorpora([later], inFolder('corpora'));
    fs.rmSync(inFolder('origin'), { recursive: true });
    fetchCorpora([later], inFolder('corpora'));
    expect(fs.readFileSync(fetched('input', 'a.json'), 'utf8')).toBe('3');
  });

  test('are not left half there when a file is missing', () => {
    const source = commit(FILES);
    const sources = [source, { ...source, paths: ['/missing.json'] }];
    expect(() => fetchCorpora(sources, inFolder('corpora'))).toThrow('has no /missing.json');
    expect(fs.readdirSync(inFolder())).toEqual(['origin']);
  });
});
