// Where the public corpora lie: beside the checkout if they are there, or else where they are fetched to.
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '..', '..');
const BESIDE = path.join(ROOT, '..', 'shared');
const FETCHED = path.join(ROOT, '.corpora');

const isBeside = ['corpus', 'conformance'].every((part) => fs.existsSync(path.join(BESIDE, part)));

module.exports = { CORPORA: isBeside ? BESIDE : FETCHED, FETCHED };
