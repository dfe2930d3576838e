// The public data that tests and benchmarks read. `paths` are patterns as in .gitignore. Each file
// that matches goes into `into`, under what `name` makes of its path.
const { basename } = require('node:path').posix;

module.exports = [
  {
    // By Daniel Lemire and others. These are matched by name, in whichever folder they lie.
    repository: 'https://github.com/simdjson/simdjson-data',
    commit: 'a5b13babe65c1bba7186b41b43d4cbdc20a5c470',
    paths: [
      'amazon_cellphones.ndjson',
      'apache_builds.json',
      'canada.json',
      'citm_catalog.json',
      'demo.json',
      'github_events.json',
      'mesh.json',
      'twitter.json',
      'twitter_api_response.json',
    ].map((name) => `/jsonexamples/**/${name}`),
    into: 'corpus',
    name: (file) => basename(file),
  },
  {
    // By Nicolas Seriot, under the MIT licence.
    repository: 'https://github.com/nst/JSONTestSuite',
    commit: '1ef36fa01286573e846ac449e8683f8833c5b26a',
    paths: ['/LICENSE', '/test_parsing/*', '/test_transform/*'],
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
