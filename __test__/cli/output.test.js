// The flags that jq and curl have too. What they should write is what jq 1.6 writes.
const { useFolder } = require('../io/helpers');
const { failure, success, ujson } = require('./helpers');

const folder = useFolder();

test.each([
  [['-cS'], '{"b":1,"a":[2]}', '{"a":[2],"b":1}\n'],
  [['-r'], String.raw`"a\"\\\n\u001bé\ud83d\ude00"`, 'a"\\\n\x1bé😀\n'],
  [['-rc', '--find', '$[*]'], '["a","",["b"],1,"c",null]', 'a\n\n["b"]\n1\nc\nnull\n'],
  [['--raw-output', '--json-lines', '--keep-numbers'], '1.10\n"1.10"', '1.10\n1.10\n'],
])('%j', (flags, input, output) => {
  expect(ujson(flags, input)).toEqual(success(output));
});

test('-r does not replace a lone surrogate', () => {
  expect(ujson(['-r'], '"a\\udead"')).toEqual(success('a\\udead\n'));
  expect(ujson(['-r', '--dialect', 'canonical'], '"\\udead"')).toEqual(failure('', /surrogate/));
});

describe('-o', () => {
  test.each(['-c -o FILE', '-coFILE', '-co=FILE', '--out FILE -c'])(
    '%s reads every other name in turn',
    (flags) => {
      const [a, b] = [folder.write('a', '[1, 2]'), folder.write('b', '3')];
      const words = flags.split(' ').map((word) => word.replace('FILE', folder.path('out')));
      expect(ujson([a, ...words, '-', b], '{}')).toEqual(success(''));
      expect(['a', 'b', 'out'].map(folder.read)).toEqual(['[1, 2]', '3', '[1,2]\n{}\n3\n']);
    },
  );

  test('stops at a bad file and names it, and then replaces nothing', () => {
    const files = [
      folder.write('a', '1\n2'),
      folder.write('b', '3\n1e400'),
      folder.write('c', '5'),
    ];
    const flags = ['--json-lines', '--no-allow-nan', ...files, '-o'];
    expect(ujson([...flags, '-'])).toEqual(failure('1\n2\n3\n', /^ujson: .*b: .*\(at \/1\)/));
    expect(ujson([...flags, folder.write('out', 'old')]).status).toBe(1);
    expect(folder.read('out')).toBe('old');
  });

  test('writes nothing if one of the files is missing', () => {
    const outcome = ujson(['-o', '-', folder.write('a', '1'), folder.path('missing')]);
    expect(outcome).toEqual(failure('', /can't open/, 2));
  });
});
