import { dts } from 'rollup-plugin-dts';

const external = (id) => id.startsWith('node:');

// One file for each entry point: it loads faster than many, and V8 folds constants across it.
export default [
  { input: 'build/index.js', output: { file: 'index.js', format: 'cjs' }, external },
  { input: 'build/index.d.ts', output: { file: 'index.d.ts' }, external, plugins: [dts()] },
];
