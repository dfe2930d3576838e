// Fetches the public corpora unless they are there, and prints the folder of whole documents:
//
//   npm run corpora
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { CORPORA, FETCHED } = require('./folder');
const SOURCES = require('./sources');

/** Git checks what it gets against the commit's id, and downloads only the files that are wanted. */
function copyFrom({ repository, commit, paths, into, name }, clone, folder) {
  const git = (...args) =>
    execFileSync('git', ['-C', clone, ...args], { encoding: 'utf8', stdio: 'pipe' });
  fs.mkdirSync(clone);
  git('init');
  // Some cases are about line endings, which git must not convert.
  fs.mkdirSync(path.join(clone, '.git', 'info'), { recursive: true });
  fs.writeFileSync(path.join(clone, '.git', 'info', 'attributes'), '* -text\n');
  git('remote', 'add', 'origin', repository);
  git('sparse-checkout', 'set', '--no-cone', ...paths);
  git('fetch', '--depth=1', '--filter=blob:none', 'origin', commit);
  git('checkout', commit);
  for (const pattern of paths) {
    const files = git('ls-files', '-z', `:(glob)${pattern.slice(1)}`)
      .split('\0')
      .slice(0, -1);
    if (files.length === 0) throw new Error(`${repository} has no ${pattern} at ${commit}`);
    for (const file of files)
      fs.cpSync(path.join(clone, file), path.join(folder, into, name(file)));
  }
}

/** Fills `folder`, unless it has been filled from the same sources. A failure leaves no half of it. */
function fetchCorpora(sources, folder) {
  const record = path.join(folder, 'sources.json');
  const wanted = JSON.stringify(sources, null, 2);
  if (fs.existsSync(record) && fs.readFileSync(record, 'utf8') === wanted) return;
  const scratch = fs.mkdtempSync(`${folder}-`);
  try {
    const draft = path.join(scratch, 'draft');
    sources.forEach((source, index) => copyFrom(source, path.join(scratch, `${index}`), draft));
    fs.rmSync(folder, { recursive: true, force: true });
    fs.renameSync(draft, folder);
    fs.writeFileSync(record, wanted);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

module.exports = { fetchCorpora };

if (require.main === module) {
  try {
    if (CORPORA === FETCHED) fetchCorpora(SOURCES, FETCHED);
    console.log(path.join(CORPORA, 'corpus'));
  } catch (error) {
    console.error(`The corpora could not be fetched: ${error.message}`);
    process.exitCode = 1;
  }
}
