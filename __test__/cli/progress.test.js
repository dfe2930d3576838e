const { describeOnPosix } = require('../io/helpers');
const { describeWithPython, runPython } = require('../support/needs');
const { CLI } = require('./helpers');

// Python can open a terminal, which Node cannot. The first write is more than a pipe holds, so the
// command is known to be running before the pause that makes its work long.
const RUN_SLOWLY = `
import json, os, pty, subprocess, sys, time
command, on_terminal = json.load(sys.stdin)
screen, stderr = pty.openpty() if on_terminal else os.pipe()
child = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=stderr, env={**os.environ, "TERM": "xterm"})
os.close(stderr)
child.stdin.write(b" " * 2_000_000)
time.sleep(0.7)
child.communicate(b"1")
try:
    while text := os.read(screen, 4096):
        sys.stdout.buffer.write(text)
except OSError:
    pass`;

function stderrOfLongWork(onTerminal) {
  const command = [process.execPath, CLI, '--check'];
  return `${runPython(RUN_SLOWLY, JSON.stringify([command, onTerminal]))}`;
}

describeOnPosix('progress', () => {
  describeWithPython('of long work', () => {
    test('is shown on a terminal, and erased at the end', () => {
      expect(stderrOfLongWork(true).split('\r\x1b[K').slice(-2)).toEqual(['reading 2 MB', '']);
    });

    test('is not written to a pipe', () => {
      expect(stderrOfLongWork(false)).toBe('');
    });
  });
});
