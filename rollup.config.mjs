// One file for each entry point: it loads faster than many, and V8 folds constants across it.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { dts } from 'rollup-plugin-dts';
import { compact } from './scripts/build/bundling/compact.mjs';
import { exportAssignment } from './scripts/build/bundling/export-assignment.mjs';
import {
  builtInsWithoutRequire,
  embedWasm,
  emit,
  refuseNodeModules,
  replaceHost,
} from './scripts/build/bundling/hosts.mjs';
import { readCurrentModule } from './scripts/build/wasm/built.js';

// Since TypeScript 6 a project sees `Buffer` only if something asks for Node's types by name.
const NODE_TYPES = `// @ts-ignore A project for the web has no Node types, and needs none.
/// <reference types="node" />`;

function forNode(input, output) {
  return {
    input,
    output: { format: 'cjs', ...output },
    external: (id) => id.startsWith('node:'),
    plugins: [builtInsWithoutRequire()],
  };
}

/** An adapter loads index.js, so that there is one copy of the codec and of its error classes. */
function adapter(name) {
  const input = `build/src/frameworks/${name}`;
  if (!existsSync(`${input}.js`)) return [];
  const paths = { [resolve('build/index.js')]: './index.js' };
  const external = (id) => id === '../../index.js' || /^(node:|express|fastify)/.test(id);
  return [
    { ...forNode(`${input}.js`, { file: `${name}.js`, paths }), external },
    {
      input: `${input}.d.ts`,
      output: { file: `${name}.d.ts`, paths },
      external,
      plugins: [dts(), exportAssignment()],
    },
  ];
}

function withWasm(bytes) {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const script = `module.exports = ${JSON.stringify({ version, base64: bytes.toString('base64') })};\n`;
  const types = "export * from './index.js';\n";
  const web = [refuseNodeModules(), replaceHost('node', 'web')];
  return [
    {
      input: 'build/index.js',
      output: { file: 'web.mjs' },
      plugins: [...web, embedWasm(bytes), emit({ 'wasm.js': script, 'web.d.mts': types })],
    },
    {
      input: 'build/index.js',
      output: { file: 'workerd.mjs' },
      external: ['./ujson-napi.wasm'],
      makeAbsoluteExternalsRelative: false,
      plugins: [...web, replaceHost('web', 'workerd'), emit({ 'ujson-napi.wasm': bytes })],
    },
  ];
}

function withoutWasm() {
  for (const file of ['wasm.js', 'web.mjs', 'web.d.mts', 'workerd.mjs', 'ujson-napi.wasm']) {
    rmSync(file, { force: true });
  }
  console.error(
    'Skipped the WebAssembly engine and the files for browsers and workerd: "npm run build:wasm" adds them.',
  );
  return [];
}

const wasm = readCurrentModule();

export default [
  forNode('build/index.js', { file: 'index.js', plugins: [compact()] }),
  forNode('build/src/cli/main.js', { file: 'cli.js', banner: '#!/usr/bin/env node' }),
  {
    input: 'build/index.d.ts',
    output: { file: 'index.d.ts', banner: NODE_TYPES },
    external: (id) => id.startsWith('node:'),
    plugins: [dts()],
  },
  ...adapter('express'),
  ...adapter('fastify'),
  ...(wasm ? withWasm(wasm) : withoutWasm()),
];
