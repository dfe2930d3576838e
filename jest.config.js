module.exports = {
  roots: ['<rootDir>/__test__'],
  testMatch: ['**/*.test.js'],
  testEnvironment: '<rootDir>/__test__/support/environment.js',
  // The tests are plain JavaScript and load the built package, so what runs is what ships.
  transform: {},
  // No test measures time. This only ends one that hangs, however busy the machine is.
  testTimeout: 120_000,
};
