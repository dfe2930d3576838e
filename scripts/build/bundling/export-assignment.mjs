/**
 * For the typings of a CommonJS file whose `module.exports` is a function. They must say `export =`,
 * and the types that were exported beside the default become members of it.
 */
export function exportAssignment() {
  return {
    name: 'export-assignment',
    renderChunk(code) {
      const name = /^export \{ (\w+) as default \};$/m.exec(code)?.[1];
      if (name === undefined) return null;
      const types = /^export type \{.*\};$/m.exec(code)?.[0];
      const members = types ? `declare namespace ${name} {\n  ${types}\n}\n` : '';
      return `${code.replace(/^export (type )?\{.*\};$/gm, '').trimEnd()}\n\n${members}export = ${name};`;
    },
  };
}
