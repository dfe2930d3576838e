const fs = require('node:fs');
const path = require('node:path');
const { classicWorkloads } = require('./workloads');

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;

/** Drops the white space between tokens. Parsing and writing would respell numbers and escapes. */
function minify(bytes) {
  const kept = Buffer.alloc(bytes.length);
  let length = 0;
  let inString = false;
  for (let at = 0; at < bytes.length; at++) {
    if (!inString && bytes[at] <= SPACE) continue;
    kept[length++] = bytes[at];
    if (bytes[at] === QUOTE) inString = !inString;
    else if (bytes[at] === BACKSLASH) kept[length++] = bytes[++at];
  }
  return kept.subarray(0, length);
}

/** One document in the three forms that jobs start from. */
function documentOf(name, json) {
  const bytes = Buffer.from(json);
  const text = bytes.toString();
  return { name, bytes, text, value: JSON.parse(text) };
}

function readDocument(file) {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(fs.readFileSync(file));
    // Checked before it is minified, which would mend `[1 2]` and move an error's position.
    JSON.parse(text);
    return documentOf(path.basename(file, '.json'), minify(Buffer.from(text)));
  } catch (cause) {
    throw new Error(`${file} cannot be read as JSON in UTF-8: ${cause.message}`, { cause });
  }
}

function jsonFilesIn(folder) {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith('.json'));
  if (names.length === 0) throw new Error(`${folder} holds no .json file`);
  return names.toSorted().map((name) => path.join(folder, name));
}

/** The `.json` files of `folder`, minified, or generated workloads when there is no folder. */
function loadDocuments(folder) {
  if (folder !== undefined) return jsonFilesIn(folder).map(readDocument);
  return Object.entries(classicWorkloads()).map(([name, value]) =>
    documentOf(name, JSON.stringify(value)),
  );
}

module.exports = { documentOf, jsonFilesIn, loadDocuments };
