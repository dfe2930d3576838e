const { stripVTControlCharacters } = require('node:util');
const { describeOnPosix, makeRows, useFolder } = require('../io/helpers');
const { describeWithPython, runPython } = require('../support/needs');
const { CLI, ujson } = require('./helpers');

const folder = useFolder();

// Python can open a terminal, which Node cannot.
const RUN_ON_TERMINAL = `
import json, os, pty, subprocess, sys, tty
command, env = json.load(sys.stdin)
screen, stdout = pty.openpty()
tty.setraw(stdout)
child = subprocess.Popen(command, stdout=stdout, env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **env})
os.close(stdout)
try:
    while text := os.read(screen, 65536):
        sys.stdout.buffer.write(text)
except OSError:
    pass
child.wait()`;

function onTerminal(flags, input, env = {}) {
  const command = [process.execPath, CLI, ...flags, folder.write('in.json', input)];
  return `${runPython(RUN_ON_TERMINAL, JSON.stringify([command, env]))}`;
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

    test.each([{ NO_COLOR: '1' }, { TERM: 'dumb' }])('is left out under %j', (env) => {
      expect(onTerminal([], '"a"', env)).toBe('"a"\n');
    });
  });
});
