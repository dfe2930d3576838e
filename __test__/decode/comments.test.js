const fc = require('fast-check');
const jsonc = require('jsonc-parser');
const { iterfind, loadAsync, loads } = require('../../index.js');
const { collect } = require('../io/helpers.js');
require('../support/matchers.js');
const {
  pathChoices,
  pathsFor,
  referenceFind,
  referencePick,
  spell,
} = require('../support/paths.js');
const { documents, finiteNumber, sample, wellFormedText } = require('../support/random.js');
const { chunksOf, tryLoads } = require('../support/reading.js');
const { ROUTES, WINDOW } = require('../support/routes.js');

const JSONC = { allow_comments: true, allow_trailing_commas: true, big_ints: 'number' };
const GAPS = ['', '', '', ' ', '\n', '/**/', '/***/', '/*/ " é🚀\n * / */', '// ] /* "\n', '//\r'];
const SLIPS = [',', ',', '/', '/*', '*/', '//', '/ /'];

/** The text of a value with something in each gap between its tokens. */
function withGaps(value, gaps, hasTrailingCommas) {
  const tokens = JSON.stringify(value).match(/"(?:\\[^]|[^"\\])*"|[-+.\w]+|[^]/g);
  const comma = (token, index) =>
    hasTrailingCommas && /^[\]}]$/.test(token) && !/^[[{]$/.test(tokens[index - 1]) ? ',' : '';
  const spaced = [...tokens, ''].map(
    (token, index) => comma(token, index) + gaps[index % gaps.length] + token,
  );
  return spaced.join('');
}

const gapsFrom = (list) => fc.array(fc.constantFrom(...list), { minLength: 1, maxLength: 9 });
const values = documents(wellFormedText, finiteNumber).map((value) =>
  JSON.parse(JSON.stringify(value)),
);

test('texts are accepted and read as by jsonc-parser, under each of the two options', () => {
  const arbitrary = fc.tuple(values, gapsFrom([...GAPS, ...GAPS, ...SLIPS]), fc.boolean());
  const verdicts = { true: 0, false: 0 };
  sample(arbitrary, 1500).forEach((parts, index) => {
    // It would set the prototype for this key.
    const text = withGaps(...parts).replaceAll('__proto__', 'proto');
    const [allow_comments, allow_trailing_commas] = [index % 4 > 0, index % 3 > 0];
    const errors = [];
    const expected = jsonc.parse(text, errors, {
      disallowComments: !allow_comments,
      allowTrailingComma: allow_trailing_commas,
    });
    const { code, value } = tryLoads(text, { ...JSONC, allow_comments, allow_trailing_commas });
    expect([text, code === undefined]).toEqual([text, errors.length === 0]);
    if (code === undefined) expect(value).toBeSameData(expected, text);
    verdicts[code === undefined]++;
  });
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(300);
});

test('they combine with paths, sequences and a cut end, on every route and in any chunks', async () => {
  const arbitrary = fc.tuple(values, gapsFrom(GAPS), pathChoices, fc.noBias(fc.nat()));
  for (const [index, [value, gaps, choices, number]] of sample(arbitrary, 250).entries()) {
    const text = withGaps(value, gaps, true);
    const characters = [...text];
    const cut = characters.slice(0, number % (characters.length + 1)).join('');
    const allow_partial = index % 2 === 0 || 'trailing-strings';
    // The same cut text in standard JSON, with spaces for its comments and trailing commas.
    const blank = (found) => (found.startsWith('"') ? found : ' '.repeat(found.length));
    const standard = text
      .replace(/"(?:\\[^]|[^"\\])*"|\/\*[^]*?\*\/|\/\/.*/g, blank)
      .replace(/"(?:\\[^]|[^"\\])*"|,(?=\s*[\]}])/g, blank);
    const last = tryLoads(standard.slice(0, cut.length), { allow_partial, big_ints: 'number' });
    const all = 'value' in last ? [value, last.value] : [value];

    const paths = pathsFor(value, choices);
    const input = ROUTES[index % ROUTES.length][1](` ${text} ${cut}`);
    const chunks = chunksOf(input, index % 10 === 0 ? 1 : 17);
    const options = { ...JSONC, multiple_values: true, allow_partial };
    expect(await loadAsync(chunks, { ...options, pick: paths.map(spell) })).toBeSameData(
      all.map((document) => referencePick(document, paths)),
      cut,
    );
    expect(await collect(iterfind(chunks, paths.map(spell), options))).toBeSameData(
      all.flatMap((document) => referenceFind(document, paths)),
      cut,
    );
  }
});

test.each([
  ['[,]', 'SYNTAX', 1],
  ['{,}', 'SYNTAX', 1],
  ['[1,,]', 'SYNTAX', 3],
  ['[1 / 2]', 'SYNTAX', 3],
  ['[1/**/2]', 'SYNTAX', 6],
  ['1 /* open', 'TRUNCATED', 2],
  ['1 /', 'TRUNCATED', 2],
  ['// nothing', 'TRUNCATED', 10],
])('%j stays an error', (text, code, pos) => {
  const fault = tryLoads(text, JSONC);
  expect(fault).toMatchObject({ code: `ERR_UJSON_${code}`, pos });
  expect(fault.msg).not.toMatch(/allow_comments|allow_trailing_commas/);
});

test('a comment may be longer than a window, and counts in positions', () => {
  const text = `[/*${'é*\n'.repeat(WINDOW)}*/1,//${'🚀'.repeat(WINDOW)}\n`;
  expect(loads(`${text}2]`, JSONC)).toEqual([1, 2]);
  expect(tryLoads(`${text} x`, JSONC)).toMatchObject({
    pos: text.length + 1,
    lineno: WINDOW + 2,
    colno: 2,
  });
});

test('malformed text in a comment is refused', () => {
  expect(tryLoads(Buffer.from('1 // \xff', 'latin1'), JSONC)).toMatchObject({
    code: 'ERR_UJSON_ENCODING',
    pos: 5,
  });
});

test('in JSON Lines, a newline in a comment still ends the line', () => {
  const options = { ...JSONC, lines: true };
  expect(loads('/* a\n b */\n1 // c\n[2,] /*\n*/ 3', options)).toEqual([1, [2], 3]);
  expect(tryLoads('[1, /*\n*/ 2]', options)).toMatchObject({ code: 'ERR_UJSON_SYNTAX', pos: 6 });
});
