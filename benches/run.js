// Runs each section in a process of its own, and prints what they measured as Markdown.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { drawChart } = require('./lib/chart');
const { jsonFilesIn } = require('./lib/documents');
const { installPeers } = require('./lib/peers');
const { callInFreshProcess } = require('./lib/processes');

// Each is a file in sections/ that exports `({ folder, messages, quick, scratch }) => ({ blocks })`.
const SECTIONS = {
  traffic: { title: "A service's traffic", needsPeers: true },
  webhooks: { title: 'Exact integers, hooks and picking', needsPeers: true },
  speed: { title: 'One document, over and over' },
  retention: { title: 'Results dropped, kept and read' },
  dropin: { title: 'The drop-in and the guards' },
  weak: { title: 'Where a tape is weakest' },
  engines: { title: 'WebAssembly, and Chromium' },
  peers: { title: 'Other libraries', needsPeers: true },
  python: { title: "Python's ujson and orjson" },
  split: { title: 'Time in Rust and in JavaScript' },
  memory: { title: 'Peak memory' },
  streams: { title: 'Streams and async', needsPeers: true },
  scaling: { title: 'Ten times the size' },
  service: { title: 'Fastify and Express', needsPeers: true },
};

const USAGE = `Usage: npm run bench -- [folder] [options]

  folder            measure its .json documents, not generated ones
  --messages folder measure traffic on its .jsonl files, not on those from npm
  --only a,b        sections: ${Object.keys(SECTIONS).join(', ')}
  --quick           fewer rounds and smaller files, for rough figures
  --chart file.svg  draw the traffic section
  --node path,path  run on these Node binaries, not on this one
  --portable        also run with the portable writer, on the first of those`;

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      messages: { type: 'string' },
      only: { type: 'string' },
      quick: { type: 'boolean', default: false },
      chart: { type: 'string' },
      node: { type: 'string' },
      portable: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  const sections = values.only?.split(',') ?? Object.keys(SECTIONS);
  const unknown = sections.find((name) => !Object.hasOwn(SECTIONS, name));
  if (unknown !== undefined) throw new Error(`there is no section "${unknown}"`);
  if (positionals.length > 1) throw new Error('give one folder at most');
  if (values.chart && !sections.includes('traffic'))
    throw new Error('--chart needs traffic to be run');

  // What would fail after minutes of measuring fails now.
  const [folder] = positionals;
  if (folder !== undefined) jsonFilesIn(folder);
  if (values.messages) fs.accessSync(values.messages);
  if (values.chart) fs.accessSync(path.dirname(values.chart), fs.constants.W_OK);
  const runtimes = (values.node?.split(',') ?? [process.execPath]).map((node) => ({
    node,
    name: `Node ${execFileSync(node, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim()}`,
  }));
  if (values.portable) {
    const [{ node, name }] = runtimes;
    runtimes.push({ node, name: `${name}, portable writer`, writer: 'portable' });
  }
  return { ...values, folder, sections, runtimes };
}

function describeHardware() {
  const model = os.cpus()[0]?.model.trim() ?? 'unknown CPU';
  const memory = `${Math.round(os.totalmem() / 2 ** 30)} GiB`;
  return `${model}, ${os.availableParallelism()} cores, ${memory}, ${os.type()} ${os.arch()}`;
}

function printHeading({ folder, quick }) {
  const { UJSON_NAPI_SIMD: simd } = process.env;
  const facts = [
    `${describeHardware()}.`,
    simd && `SIMD is forced to ${simd}.`,
    folder ? `Documents: ${folder}, minified.` : 'Documents: generated.',
    quick && 'A quick run: the figures are rough.',
  ];
  console.log(`# ujson-napi ${require('..').version}\n\n${facts.filter(Boolean).join(' ')}`);
}

/** Prints a section and returns its result. One that fails says so, and the others still run. */
function runSection(name, runtime, { folder, messages, quick }) {
  console.log(`\n## ${SECTIONS[name].title} (${runtime.name})\n`);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'ujson-bench-'));
  if (runtime.writer) process.env.UJSON_NAPI_WRITER = runtime.writer;
  try {
    const file = path.join(__dirname, 'sections', `${name}.js`);
    const result = callInFreshProcess(file, { folder, messages, quick, scratch }, runtime.node);
    console.log(result.blocks.join('\n\n'));
    return result;
  } catch (error) {
    console.log(`Failed: ${error.message}`);
    process.exitCode = 1;
    return undefined;
  } finally {
    if (runtime.writer) delete process.env.UJSON_NAPI_WRITER;
    fs.rmSync(scratch, { recursive: true });
  }
}

function run(options) {
  printHeading(options);
  if (options.sections.some((name) => SECTIONS[name].needsPeers)) installPeers();
  const series = [];
  for (const name of options.sections) {
    for (const runtime of options.runtimes) {
      const summary = runSection(name, runtime, options)?.summary;
      if (summary) series.push({ name: runtime.name, ...summary });
    }
  }
  if (options.chart && series.length > 0) {
    fs.writeFileSync(options.chart, drawChart(series, describeHardware()));
  }
}

function main() {
  let options;
  try {
    options = readArguments();
  } catch (error) {
    console.error(`bench: ${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
  if (options.help) {
    console.log(USAGE);
  } else if (fs.existsSync(path.join(__dirname, '..', 'index.js'))) {
    run(options);
  } else {
    console.error('bench: the package is not built; run "npm run build" first');
    process.exit(1);
  }
}

main();
