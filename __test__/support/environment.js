// Jest runs each test file in a `vm` context, and such a context allows `new Function` even under
// --disallow-code-generation-from-strings. This environment carries the ban into it.
const vm = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');
const { canGenerateCode } = require('./code-generation.js');

module.exports = class extends TestEnvironment {
  constructor(...args) {
    const { createContext } = vm;
    const codeGeneration = { strings: canGenerateCode() };
    // Jest has no setting for the context's options.
    vm.createContext = (sandbox) => createContext(sandbox, { codeGeneration });
    try {
      super(...args);
    } finally {
      vm.createContext = createContext;
    }
  }
};
