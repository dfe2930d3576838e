// Jest runs each test file in a `vm` context, and has no setting for that context's options.
const vm = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');
const { canGenerateCode } = require('./code-generation.js');

module.exports = class extends TestEnvironment {
  constructor(...args) {
    const { createContext } = vm;
    // A context allows `new Function` even under --disallow-code-generation-from-strings.
    const codeGeneration = { strings: canGenerateCode() };
    // Otherwise each use of a global calls into Node, which makes the tests half as slow again.
    const ordinaryGlobal = vm.constants?.DONT_CONTEXTIFY;
    vm.createContext = (sandbox) => createContext(ordinaryGlobal ?? sandbox, { codeGeneration });
    try {
      super(...args);
    } finally {
      vm.createContext = createContext;
    }
  }
};
