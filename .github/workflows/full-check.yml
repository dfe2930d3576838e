# Browsers, bundlers, the release rehearsal and the checks of growth: each week, and before a release.
name: Full check

on:
  schedule:
    - cron: '17 4 * * 1'
  workflow_dispatch:
  workflow_call:

permissions:
  contents: read

jobs:
  full-check:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/set-up
        with:
          node: '20'
      - run: npm ci --ignore-scripts
      - run: npm run check:full
        env:
          UJSON_CHROMIUM: /usr/bin/google-chrome
