// Reads the manual's code blocks, and the output that their comments promise.
const fs = require('node:fs');
const path = require('node:path');

const FENCED = /^```(\w*)\n(.*?)^```$/gms;

/** A file's text, by its path from the root of the checkout. */
const read = (file) => fs.readFileSync(path.resolve(__dirname, '..', '..', file), 'utf8');

const withoutCode = (page) => read(page).replace(FENCED, '');

function blocksOf(page) {
  return Array.from(read(page).matchAll(FENCED), ({ 1: language, 2: code, index, input }) => ({
    place: `${page}:${input.slice(0, index).split('\n').length}`,
    language,
    code,
  }));
}

/** The comments that show output: all but those that start the block or follow a blank line. */
function shownLines(code, marker) {
  const comment = new RegExp(`(?:^| )${marker} (.*)`);
  const explanation = new RegExp(`^(?: *${marker} .*\n)+`);
  return code
    .split('\n\n')
    .flatMap((paragraph) => paragraph.replace(explanation, '').split('\n'))
    .flatMap((line) => comment.exec(line)?.[1] ?? []);
}

/** A block may print more than it shows, such as progress. */
function expectInOrder(printed, shown) {
  let rest = printed.split(/\r?\n/);
  for (const line of shown) {
    expect(rest).toContain(line);
    rest = rest.slice(rest.indexOf(line) + 1);
  }
}

module.exports = { blocksOf, expectInOrder, read, shownLines, withoutCode };
