// The real packages that the recipes and the adapters are tried with.
const fs = require('node:fs');
const path = require('node:path');
const { describeWith } = require('../../support/needs');

const RECIPES = path.resolve(__dirname, '..', '..', '..', 'examples', 'recipes');
const PACKAGES = Object.keys(require('../../../examples/recipes/package.json').devDependencies);

const describeWithPackages = describeWith('`npm ci --prefix examples/recipes`', () =>
  PACKAGES.every((name) => fs.existsSync(path.join(RECIPES, 'node_modules', name))),
);

module.exports = { PACKAGES, RECIPES, describeWithPackages };
