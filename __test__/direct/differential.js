// Writes seeded values in every form with the direct writer and with the portable one, and for `stringify`
// with the built-in too. They must give the same text or error, and run the same user code in the same order.
//
// Usage: node [V8 flags] differential.js [--cases N | --seconds N] [--seed N] [--workers N]
// With --show, it has V8 describe a value of each form instead.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { parseArgs } = require('node:util');
const { Worker, isMainThread } = require('node:worker_threads');
const { calls, loadWith, watchAddon } = require('./copies.js');

const FLAGS = [
  '--allow-natives-syntax',
  '--expose-gc',
  '--expose-externalize-string',
  '--no-disallow-code-generation-from-strings',
];
const STREAM_WINDOW = require('../support/source.js').sourceConstant(
  'src/encode/session.ts',
  'STREAM_WINDOW_BYTES',
);

/** Under these, plain data is still plain. */
const SPELLINGS = {
  dialect: ['ujson', 'python', 'ecmascript'],
  ensure_ascii: [true, false],
  escape_forward_slashes: [true, false],
  encode_html_chars: [true],
  sort_keys: [true],
  indent: [0, 2, '\té'],
  separators: [
    [' , ', ' : '],
    [',     ', ':'],
  ],
  decimal_places: [2],
  bigint_as_string: [true],
};
const RULES = {
  allow_nan: [false],
  max_depth: [0, 2, 3, Infinity],
  iterable_as_array: [true],
  reject_bytes: [false],
};

function someOf(g, choices) {
  const entries = Object.entries(choices).filter(() => g.chance(3));
  return Object.fromEntries(entries.map(([name, list]) => [name, g.pick(list)]));
}

function optionsFor(g) {
  if (g.isPlain) return someOf(g, SPELLINGS);
  const options = {
    ...(g.chance(5) ? { dialect: 'canonical' } : someOf(g, SPELLINGS)),
    ...someOf(g, RULES),
  };
  if (g.chance(4))
    options.default = (value) => (g.log.push('default'), g.chance(2) ? value : 'replaced');
  return options;
}

const ROUTES = {
  stringify: (api, g, value) => api.stringify(value, null, g.pick([undefined, undefined, 1])),
  dumps: (api, g, value) => api.dumps(value, optionsFor(g)),
  dumpb: (api, g, value) => api.dumpb(value, optionsFor(g)).toString('latin1'),
  lines: (api, g, value) =>
    api.dumps([value, 1, value], { ...optionsFor(g), indent: null, lines: true }),
  // The filler makes a window end somewhere in the value.
  windows: (api, g, value) => {
    const filled = ['x'.repeat(STREAM_WINDOW - g.below(300)), value];
    return Buffer.concat([...api.iterencode(filled, optionsFor(g))]).toString(
      'latin1',
      STREAM_WINDOW - 300,
    );
  },
};

function outcomeOf(api, { seed, isPlain, route, form }) {
  const { Generator } = require('./generator.js');
  const g = new Generator(seed, isPlain, api.stringify);
  const value = form ? [g.value(form)] : g.document();
  const walked = calls.write;
  let result;
  try {
    g.log.length = 0;
    result = { text: ROUTES[route](api, g, value) };
  } catch (error) {
    result = { error: error.name, details: `${error.code} ${error.path} ${error.message}` };
  } finally {
    g.restore();
  }
  return {
    ...result,
    log: g.log.join('\n'),
    // V8 misses a cycle that leads to an empty container, where ECMA-262 asks for an error.
    isBeyondBuiltIn: g.hasBigInts || (g.hasEmptiedCycle && result.error !== undefined),
    isWalked: calls.write > walked,
  };
}

function compare(direct, portable, task) {
  const [found, expected] = [direct, portable].map((api) => outcomeOf(api, task));
  const about = `on ${JSON.stringify(task)}`;
  for (const part of ['error', 'details', 'text', 'log'])
    assert.equal(
      found[part],
      expected[part],
      `The writers differ in the ${part} ${about}:\n${excerpts(found[part], expected[part])}`,
    );
  if (task.isPlain && !['lines', 'windows'].includes(task.route))
    assert(!found.isWalked, `Plain data was handed to the walker ${about}`);
  if (task.route !== 'stringify' || found.isBeyondBuiltIn) return found;
  const builtIn = outcomeOf(JSON, task);
  for (const part of ['error', 'text', 'log'])
    assert.equal(
      found[part],
      builtIn[part],
      `The built-in differs in the ${part} ${about}:\n${excerpts(found[part], builtIn[part])}`,
    );
  return found;
}

function excerpts(left = '', right = '') {
  if (left === right) return '';
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return [left, right]
    .map((text) => JSON.stringify(text.slice(Math.max(at - 60, 0), at + 60)))
    .join('\n');
}

function run({ cases, seconds, seed }) {
  watchAddon();
  const [direct, portable] = ['direct', 'portable'].map(loadWith);
  assert.deepEqual([direct.writer, portable.writer], ['direct', 'portable']);
  const [routes, forms] = [Object.keys(ROUTES), Object.values(require('./forms.js').FORMS)];
  const counts = { cases: 0, walked: 0, errors: 0, withUserCode: 0 };
  const isOver = seconds ? () => performance.now() > 1000 * seconds : () => counts.cases >= cases;
  for (let index = 0; !isOver(); index++) {
    // Each form first stands alone on each route.
    const form = forms[Math.floor(index / routes.length)];
    const isPlain = form ? form.isRead === true : index % 3 === 0;
    const found = compare(direct, portable, {
      seed: Math.imul(seed, 0x2545f491) + 7919 * index,
      isPlain,
      route: routes[index % routes.length],
      form,
    });
    counts.cases++;
    counts.walked += found.isWalked;
    counts.errors += found.error !== undefined;
    counts.withUserCode += found.log !== '';
  }
  console.log(JSON.stringify({ node: process.version, isMainThread, ...counts }));
}

/** V8 prints to standard output, so the names go the same way. */
function show() {
  const { Generator } = require('./generator.js');
  const [print, describe] = ['GlobalPrint', 'DebugPrint'].map(
    (name) => new Function('a', `%${name}(a)`),
  );
  for (const [name, form] of Object.entries(require('./forms.js').FORMS)) {
    for (let seed = 1; seed <= 3; seed++) {
      print(`\n@@${JSON.stringify({ name, shows: form.shows?.source })}\n`);
      const value = new Generator(seed, true).value(form);
      assert(form.holds?.(value) ?? true, `V8 says that this is not ${name}`);
      if (form.shows) describe(value);
    }
  }
}

const number = (fallback) => ({ type: 'string', default: `${fallback}` });
const options = {
  cases: number(6000),
  seconds: number(0),
  seed: number(1),
  workers: number(0),
  show: { type: 'boolean' },
};
const { values } = parseArgs({ options, args: process.argv.slice(2) });

if (globalThis.externalizeString === undefined) {
  const args = [...FLAGS, ...process.execArgv, ...process.argv.slice(1)];
  process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
} else if (values.show) {
  show();
} else {
  for (let i = 1; i <= values.workers; i++) {
    const argv = [
      '--cases',
      values.cases,
      '--seconds',
      values.seconds,
      '--seed',
      1000 * values.seed + i,
    ];
    void new Worker(__filename, { argv });
  }
  run({ cases: +values.cases, seconds: +values.seconds, seed: +values.seed });
}
