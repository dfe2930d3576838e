const { execFile } = require('node:child_process');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '..', '..', '..');

/** A user's environment. `npm run` adds this checkout's settings and tools, which would hide faults. */
const USER_ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('npm_'))),
  PATH: process.env.PATH.split(path.delimiter)
    .filter((folder) => !folder.endsWith(path.join('node_modules', '.bin')))
    .join(path.delimiter),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

/** Resolves to a command's stdout. It does not block, since the registry runs in this process. */
function run(command, args, { cwd = ROOT, env, input } = {}) {
  return new Promise((resolve, reject) => {
    const options = { cwd, env: { ...USER_ENV, ...env }, maxBuffer: Infinity };
    const child = execFile(command, args, options, (error, stdout) => {
      if (error) reject(Object.assign(error, { stdout }));
      else resolve(stdout);
    });
    child.stdin.end(input);
  });
}

module.exports = { ROOT, run };
