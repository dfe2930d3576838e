const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '..', '..');

/**
 * The value of a constant or an enum's member in a TypeScript or Rust file, so that a test of an
 * edge follows the edge. The value must be a number, or one shifted left.
 */
function sourceConstant(file, name) {
  const source = fs.readFileSync(path.join(ROOT, file), 'utf8');
  const pattern = new RegExp(`\\b${name}(?:: \\w+)? = ([\\d_]+)(?: << (\\d+))?[;,]`, 'g');
  const found = [...source.matchAll(pattern)];
  if (found.length !== 1) throw new Error(`${file} defines ${name} ${found.length} times`);
  const [[, digits, shift = 0]] = found;
  return Number(digits.replaceAll('_', '')) * 2 ** shift;
}

module.exports = { sourceConstant };
