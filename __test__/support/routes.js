// The forms in which one text can reach the decoder. Each is scanned by code of its own.
const { sourceConstant } = require('./source');

const utf16le = (text) => Buffer.from(text, 'utf16le');

function utf32le(text) {
  const points = new Uint32Array(text.length);
  let count = 0;
  for (const character of text) points[count++] = character.codePointAt(0);
  return Buffer.from(points.buffer, 0, count * 4);
}

const STRING_ROUTES = [
  ['a string', (text) => text],
  // A slice keeps its parent's two bytes a character, even if its own would fit in one.
  ['a two-byte string', (text) => `€${text}`.slice(1)],
];
const UTF8_ROUTE = ['UTF-8', (text) => Buffer.from(text)];
const WIDE_ROUTES = [
  ['UTF-16LE', utf16le],
  ['UTF-16BE', (text) => utf16le(text).swap16()],
  ['UTF-32LE', utf32le],
  ['UTF-32BE', (text) => utf32le(text).swap32()],
];

const COMMON_ROUTES = [...STRING_ROUTES, UTF8_ROUTE];
const BYTE_ROUTES = [UTF8_ROUTE, ...WIDE_ROUTES];
const ROUTES = [...COMMON_ROUTES, ...WIDE_ROUTES];

/** How many units the scanner takes at a time. */
const WINDOW = sourceConstant('src/tape.ts', 'Window');

/** More uses than it takes for a sequence of keys to get a compiled builder, or walker. */
const HEAT = 'src/decode/specialise/heat.ts';
const HOT = 4 * sourceConstant(HEAT, 'USES_BEFORE_BUILDER');
const HOT_TO_WRITE = 70_000;

/** `inner` inside `depth` arrays. */
const nestedText = (depth, inner = '') => `${'['.repeat(depth)}${inner}${']'.repeat(depth)}`;

function nested(depth, inner, wrap = (value) => [value]) {
  let value = inner;
  for (let level = 0; level < depth; level++) value = wrap(value);
  return value;
}

/** The list of `make(0)` to `make(length - 1)`. */
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

module.exports = {
  BYTE_ROUTES,
  COMMON_ROUTES,
  HOT,
  HOT_TO_WRITE,
  ROUTES,
  STRING_ROUTES,
  WINDOW,
  nested,
  nestedText,
  times,
};
