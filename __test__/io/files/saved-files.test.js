// Files as editors, shells and people save them.
const { iterload, load, loadAsync } = require('../../..');
const { collect, useFolder } = require('../helpers');

const folder = useFolder();
const ROWS = [{ name: 'Zoë 🚀' }, { name: '東京' }];

function utf32le(text) {
  return Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
}

describe.each([
  ['UTF-8 with a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16 from PowerShell', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['UTF-32 with a mark', (text) => utf32le(`\ufeff${text}`)],
])('%s, and CRLF', (_, encode) => {
  test('as a document', async () => {
    const text = `${JSON.stringify(ROWS, null, 2)}\n`.replaceAll('\n', '\r\n');
    const file = folder.write('a.json', encode(text));
    expect(load(file)).toEqual(ROWS);
    expect(await loadAsync(file)).toEqual(ROWS);
    expect(await collect(iterload(file))).toEqual(ROWS);
  });

  test('as JSON Lines', async () => {
    const text = ROWS.map((row) => `${JSON.stringify(row)}\r\n\r\n`).join('');
    const file = folder.write('a.jsonl', encode(text));
    expect(await collect(iterload(file, { lines: true }))).toEqual(ROWS);
  });
});

test.each([
  ['a legacy code page', Buffer.from('[\n "Zoë"]', 'latin1'), /UTF-8/, 5],
  ['a comment', '[\n // one\n 1]', /comment/i, 2],
  ['single quotes', "[\n 'a']", /quote/i, 2],
  ['curly quotes', '[\n “a”]', /curly/i, 2],
  ["Python's True", '[\n True]', /Python/, 2],
  ['a trailing comma', '[\n 1,]', /trailing comma/i, 3],
  ['JSON Lines', '[1]\n[2]\n', /JSON Lines/, 1],
])('%s is named, with its line and column', async (_, contents, cause, colno) => {
  const file = folder.write('a.json', contents);
  const error = expect.objectContaining({ msg: expect.stringMatching(cause), lineno: 2, colno });
  expect(() => load(file)).toThrow(error);
  await expect(loadAsync(file)).rejects.toEqual(error);
  await expect(collect(iterload(file))).rejects.toEqual(error);
});
