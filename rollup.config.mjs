import { existsSync } from 'node:fs';
import { dts } from 'rollup-plugin-dts';

const external = (id) => id.startsWith('node:');

// Since TypeScript 6 a project sees `Buffer` only if something asks for Node's types by name.
const NODE_TYPES = '/// <reference types="node" />';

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
].filter(({ input }) => existsSync(input));
