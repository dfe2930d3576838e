// Seeded random documents. UJSON_TEST_SEED picks others, and UJSON_TEST_SCALE multiplies their number.
const crypto = require('node:crypto');
const fc = require('fast-check');

const SEED = Number(process.env.UJSON_TEST_SEED ?? 1);
const SCALE = Number(process.env.UJSON_TEST_SCALE ?? 1);

const sample = (arbitrary, count) => fc.sample(arbitrary, { seed: SEED, numRuns: count * SCALE });

/** Finite doubles with random bits, so of every magnitude. */
function randomDoubles(count) {
  const key = crypto.createHash('sha256').update(String(SEED)).digest();
  const cipher = crypto.createCipheriv('aes-256-ctr', key, Buffer.alloc(16));
  const bytes = Uint8Array.from(cipher.update(Buffer.alloc(count * 8)));
  const { isFinite } = Number;
  return Array.from(new Float64Array(bytes.buffer), (x, index) => (isFinite(x) ? x : index + 0.5));
}

const ASCII = [...'abcdeXYZ019 _-.:,{}[]"\\/<>&\'`$\0\b\t\n\f\r\x1f\x7f'];
const LATIN1 = [...ASCII, ...'\x80\xa0éñÿ'];
const UNICODE = [
  ...LATIN1,
  ...'\u0100\u07ff\u0800€漢\u2028\u2029\ue000\ufeff\uff5e\uffff🚀\u{10ffff}',
];
const SURROGATES = ['\ud800', '\udbff', '\udc00', '\udfff'];

function textOf(alphabet) {
  const piece = fc.constantFrom(...alphabet, 'word', 'a longer run of plain text');
  return fc.array(piece, { maxLength: 14, size: 'max' }).map((pieces) => pieces.join(''));
}

const wellFormedText = fc.oneof(textOf(ASCII), textOf(LATIN1), textOf(UNICODE));
const anyText = fc.oneof(wellFormedText, textOf([...UNICODE, ...SURROGATES]));

const integer = fc.oneof(fc.integer({ min: -300, max: 300 }), fc.integer(), fc.maxSafeInteger());
const decimal = fc
  .tuple(fc.integer(), fc.integer({ min: -24, max: 22 }))
  .map(([digits, exponent]) => Number(`${digits}e${exponent}`));
const finiteNumber = fc.oneof(
  integer,
  decimal,
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const anyNumber = fc.oneof(
  { arbitrary: finiteNumber, weight: 12 },
  { arbitrary: fc.constantFrom(NaN, Infinity, -Infinity, -0), weight: 1 },
);
const bigInteger = fc
  .tuple(fc.bigInt({ min: 2n ** 53n, max: 2n ** 130n }), fc.constantFrom(1n, -1n))
  .map(([size, sign]) => size * sign);

/** Few enough that their sequences repeat, and get compiled. */
const commonKey = fc.constantFrom('id', 'name', 'a', 'b', '', '7', '10', '__proto__', 'a/é');

/** Documents whose leaves are `text`, any of `leaves`, booleans and null. */
function documents(text, ...leaves) {
  const key = fc.oneof(commonKey, commonKey, text);
  const leaf = fc.oneof(text, ...leaves, fc.constantFrom(true, false, null));
  const containerOf = (item) =>
    fc.oneof(
      fc.array(item, { maxLength: 5 }),
      fc.array(fc.tuple(key, item), { maxLength: 5 }).map((pairs) => Object.fromEntries(pairs)),
    );
  let value = leaf;
  for (let depth = 0; depth < 4; depth++) value = fc.oneof(leaf, containerOf(value));
  return fc.oneof({ arbitrary: containerOf(value), weight: 9 }, { arbitrary: leaf, weight: 1 });
}

/** Option objects that hold any subset of `choices`. */
function optionsFrom(choices) {
  const entries = Object.entries(choices).map(([name, list]) => [name, fc.constantFrom(...list)]);
  return fc.record(Object.fromEntries(entries), { requiredKeys: [], noNullPrototype: true });
}

const SLIPS = [...'[]{},:"\\ \n0-.eEu+/', '', '', 'true', 'null', '\t', 'é', '🚀'];

/** JSON texts with one slip each, which mostly spoils them. */
const damagedText = fc
  .tuple(
    documents(wellFormedText, finiteNumber),
    fc.constantFrom(0, 1),
    fc.noBias(fc.nat()),
    fc.constantFrom(0, 1, 1, Infinity),
    fc.constantFrom(...SLIPS),
  )
  .map(([value, indent, place, removed, inserted]) => {
    const characters = [...JSON.stringify(value, null, indent)];
    characters.splice(place % characters.length, removed, inserted);
    return characters.join('');
  });

module.exports = {
  anyNumber,
  anyText,
  bigInteger,
  damagedText,
  documents,
  finiteNumber,
  optionsFrom,
  randomDoubles,
  sample,
  wellFormedText,
};
