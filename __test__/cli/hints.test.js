// Each hint is followed here as a user would follow it, and must then give what was wanted.
const fs = require('node:fs');
const { useFolder } = require('../io/helpers');
const { success, ujson } = require('./helpers');

const folder = useFolder();
const wordsOf = (line) => line.split(' ').filter(Boolean);

/** The flags after doing as `hint` says. */
function follow(hint, flags) {
  const [added, removed = ''] = hint.replace('leave out', 'in place of').split('in place of');
  const named = (text) => text.match(/--[\w-]+/g) ?? [];
  return [...flags.filter((flag) => !named(removed).includes(flag)), ...named(added)];
}

const SKIPPING = '--json-lines --skip-bad-lines';

test.each([
  ['', '// note\n1', 'add --jsonc', '1\n'],
  ['', '[1,]', 'add --jsonc', '[1]\n'],
  ['', '[1,"a', 'add --allow-partial', '[1]\n'],
  ['', '{}\n[]\n', 'add --json-lines', '{}\n[]\n'],
  ['', '{} []', 'add --multiple-values', '{}\n[]\n'],
  ['--no-allow-nan', '[NaN]', 'leave out --no-allow-nan', '[NaN]\n'],
  ['--json-lines', '[\n1\n]\n', 'leave out --json-lines', '[1]\n'],
  ['--json-lines', '{\n}\n[]', 'use --multiple-values in place of --json-lines', '{}\n[]\n'],
  [SKIPPING, '[\n1\n]\n', 'leave out --json-lines and --skip-bad-lines', '[1]\n'],
  [
    SKIPPING,
    '{\n}\n[]',
    'use --multiple-values in place of --json-lines and --skip-bad-lines',
    '{}\n[]\n',
  ],
])('%j on %j: %s', (line, input, hint, wanted) => {
  const flags = ['-c', ...wordsOf(line)];
  expect(ujson(flags, input).stderr).toContain(hint);
  expect(ujson(follow(hint, flags), input)).toEqual(success(wanted));
});

test('the canonical dialect does not advise what it would refuse anyway', () => {
  const { stderr } = ujson(['--dialect', 'canonical', '--no-allow-nan'], 'NaN');
  expect(stderr).toMatch(/not standard JSON\n$/);
});

test.each([
  ['// note\n1', '--jsonc'],
  ['[1,"a', '--allow-partial'],
])('in place, %j is not advised to lose a part of itself', (input, flag) => {
  const file = folder.write('a.json', input);
  expect(ujson([file, file]).stderr).toContain(`add ${flag} and write to another file`);
});

test.each([
  ['.shop', '$.shop', '{"a[]":[{"id":1},{"id":2}]}\n'],
  ['.shop.["a[]"][].id', '$.shop["a[]"][*].id', '1\n2\n'],
  ['$.shop.*[1]', '$.shop.*[1]', '{"id":2}\n'],
])('%s in the place of a file is taken for %s', (word, path, wanted) => {
  const file = folder.write('f.json', '{"shop":{"a[]":[{"id":1},{"id":2}]}}');
  const before = fs.readFileSync(file);
  expect(ujson([word, file]).stderr).toContain(`you probably mean --find '${path}'\n`);
  expect(fs.readFileSync(file)).toEqual(before);
  expect(ujson(['-c', '--find', path, file])).toEqual(success(wanted));
});

test.each(['.eslintrc.json', './shop', '.a | length'])('%j is not taken for a path', (word) => {
  expect(ujson([word]).stderr).not.toContain('--find');
});

test('three names are advised to be read in turn', () => {
  const files = ['a', 'b', 'c'].map((name) => folder.write(name, `"${name}"`));
  expect(ujson(files).stderr).toContain('add -o -');
  expect(ujson([...files, '-o', '-'])).toEqual(success('"a"\n"b"\n"c"\n'));
});
