import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { dts } from 'rollup-plugin-dts';
import { exportAssignment } from './scripts/bundling/export-assignment.mjs';

const external = (id) => id.startsWith('node:');

// Since TypeScript 6 a project sees `Buffer` only if something asks for Node's types by name.
const NODE_TYPES = '/// <reference types="node" />';

/** An adapter loads index.js, so that there is one copy of the codec and of its error classes. */
function adapter(name) {
  const input = `build/src/frameworks/${name}`;
  const paths = { [resolve('build/index.js')]: './index.js' };
  const shared = {
    external: (id) => id === '../../index.js' || /^(node:|express|fastify)/.test(id),
  };
  return [
    { ...shared, input: `${input}.js`, output: { file: `${name}.js`, format: 'cjs', paths } },
    {
      ...shared,
      input: `${input}.d.ts`,
      output: { file: `${name}.d.ts`, paths },
      plugins: [dts(), exportAssignment()],
    },
  ];
}

// One file for each entry point: it loads faster than many, and V8 folds constants across it.
export default [
  { input: 'build/index.js', output: { file: 'index.js', format: 'cjs' }, external },
  {
    input: 'build/src/cli/main.js',
    output: { file: 'cli.js', format: 'cjs', banner: '#!/usr/bin/env node' },
    external,
  },
  {
    input: 'build/index.d.ts',
    output: { file: 'index.d.ts', banner: NODE_TYPES },
    external,
    plugins: [dts()],
  },
  ...adapter('express'),
  ...adapter('fastify'),
].filter(({ input }) => existsSync(input));
