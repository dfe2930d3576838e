# The direct writer reads V8's own layout, which a new release of Node could change. `.ci/run` pins
# its Nodes, so this runs the latest of each line every day.
name: Latest Nodes

on:
  schedule:
    - cron: '43 3 * * *'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  latest:
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        node: ['20', '22', '24', '26']
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/set-up
        with:
          node: ${{ matrix.node }}
      - run: npm ci
      - run: node __test__/direct/differential.js --seconds 300
        env:
          UJSON_NAPI_WRITER: direct
      # CI=false lets Jest skip what needs the corpora or Python's ujson.
      - run: CI=false npm run test:js
