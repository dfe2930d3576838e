// The public data that tests and benchmarks read. `paths` are patterns as in .gitignore. Each file
// that matches goes into `into`, under what `name` makes of its path.
const { basename } = require('node:path').posix;

module.exports = [
  {
    // By Daniel Lemire and others.
    repository: 'https://github.com/simdjson/simdjson-data',
    commit: '4197c425e857f0ec38e89822fdd0bd9ea21f4daf',
    paths: [
      'amazon_cellphones.ndjson',
      'apache_builds.json',
      'canada.json',
      'citm_catalog.json',
      'github_events.json',
      'mesh.json',
      'small/demo.json',
      'twitter.json',
      'twitter_api_response.json',
    ].map((name) => `/jsonexamples/${name}`),
    into: 'corpus',
    name: (file) => basename(file),
  },
  {
    // By Nicolas Seriot, under the MIT licence.
    repository: 'https://github.com/nst/JSONTestSuite',
    commit: '1ef36fa01286573e846ac449e8683f8833c5b26a',
    paths: ['/LICENSE', '/test_parsing/*'],
    into: 'conformance/JSONTestSuite',
    name: (file) => file,
  },
  {
    // By Anders Rundgren, under the Apache licence 2.0.
    repository: 'https://github.com/cyberphone/json-canonicalization',
    commit: '19d51d7fe467d4706a3ff08adf8a748f29fc21e0',
    paths: ['/LICENSE', '/testdata/input/*', '/testdata/output/*'],
    into: 'conformance/rfc8785',
    name: (file) => file.replace(/^testdata\//, ''),
  },
];
