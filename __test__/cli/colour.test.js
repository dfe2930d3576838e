const { stripVTControlCharacters } = require('node:util');
const { describeOnPosix, makeRows, useFolder } = require('../io/helpers');
const { describeWithPython } = require('../support/needs');
const { ujson, ujsonOnTerminal } = require('./helpers');

const folder = useFolder();

function onTerminal(flags, input, env) {
  return ujsonOnTerminal([...flags, folder.write('in.json', input)], env).stdout;
}

/** The text with each coloured run written as `<code text>`. */
function marked(output) {
  return output.replaceAll('\x1b[0m', '>').replaceAll('\x1b[', '<');
}

describeOnPosix('colour', () => {
  describeWithPython('on a terminal', () => {
    test('tells keys, strings, numbers and literals apart', () => {
      const input = String.raw`{"a\"":["b\\",-1.5e-07,{},"c:"],"d":null,"e":"[f"}` + '\n"g"\nNaN';
      expect(marked(onTerminal(['--compact', '--json-lines'], input))).toBe(
        String.raw`{<1;34m"a\"">:[<32m"b\\">,<36m-1.5e-07>,{},<32m"c:">],` +
          '<1;34m"d">:<35mnull>,<1;34m"e">:<32m"[f">}\n<32m"g">\n<36mNaN>\n',
      );
    });

    test('changes nothing else, over many chunks', () => {
      const input = JSON.stringify([makeRows(4000), 'é\\"'.repeat(100_000), 1]);
      const output = onTerminal(['--no-ensure-ascii'], input);
      expect(stripVTControlCharacters(output) === ujson(['--no-e'], input).stdout).toBe(true);
      expect(marked(output).endsWith('"">,\n    <36m1>\n]\n')).toBe(true);
    });

    test('leaves a raw string plain, and keeps its control characters from the terminal', () => {
      const input = String.raw`"[\"\u001b[2J\n\u007f\u009b\\é" {"a":1}`;
      expect(marked(onTerminal(['-rc', '--multiple-values'], input))).toBe(
        String.raw`["\u001b[2J\n\u007f\u009b\é` + '\n{<1;34m"a">:<36m1>}\n',
      );
    });

    test.each([{ NO_COLOR: '1' }, { TERM: 'dumb' }])('is left out under %j', (env) => {
      expect(onTerminal([], '"a"', env)).toBe('"a"\n');
    });
  });
});
