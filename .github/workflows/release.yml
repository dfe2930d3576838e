# Builds and tests the binary of every platform. A tag such as v1.2.3 then publishes them.
name: Release

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  MACOSX_DEPLOYMENT_TARGET: '11.0'

jobs:
  build:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        # Each runner has its target's CPU, so what it builds, it can run.
        include:
          - target: x86_64-unknown-linux-gnu
            runner: ubuntu-24.04
            flags: --use-napi-cross # links against glibc 2.17
          - target: aarch64-unknown-linux-gnu
            runner: ubuntu-24.04-arm
            flags: --use-napi-cross
          - target: x86_64-unknown-linux-musl
            runner: ubuntu-24.04
            flags: --cross-compile
          - target: aarch64-unknown-linux-musl
            runner: ubuntu-24.04-arm
            flags: --cross-compile
          - target: x86_64-apple-darwin
            runner: macos-15-intel
          - target: aarch64-apple-darwin
            runner: macos-15
          - target: x86_64-pc-windows-msvc
            runner: windows-2025
          - target: aarch64-pc-windows-msvc
            runner: windows-11-arm
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: dtolnay/rust-toolchain@stable
        with:
          targets: ${{ matrix.target }}
      - if: endsWith(matrix.target, 'musl')
        run: pipx install --include-deps cargo-zigbuild
      - if: runner.os == 'Windows'
        name: Do without the Visual C++ redistributable
        run: echo 'RUSTFLAGS=-C target-feature=+crt-static' >> "$GITHUB_ENV"

      - run: npm ci --ignore-scripts
      - run: npm run build:native -- --target ${{ matrix.target }} ${{ matrix.flags }}
      - run: npm run check:types

      - if: endsWith(matrix.target, 'gnu')
        name: Need no glibc after 2.17
        run: |
          newest=$(objdump -T ujson-napi.*.node | grep -oP 'GLIBC_2\.\K\d+' | sort -n | tail -n 1)
          test "$newest" -le 17
      - run: cargo test --locked --package ujson-core
      - if: endsWith(matrix.target, 'musl')
        run: docker run --rm -v "$PWD:/src" -w /src node:22-alpine node scripts/consumer/smoke.mjs
      - if: ${{ !endsWith(matrix.target, 'musl') }}
        run: node scripts/consumer/smoke.mjs
      - if: endsWith(matrix.target, 'gnu') || runner.os == 'macOS'
        name: Jest, skipping what needs the corpora or Python's ujson
        run: CI=false npm run test:js

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: ujson-napi.*.node
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: actions/download-artifact@v5
        with:
          path: artifacts
          merge-multiple: true
      - name: The tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - run: npm ci --ignore-scripts
      - run: npm run build:js
      - run: node scripts/stage-release.js artifacts release
      - name: Publish the root last, so that nobody installs it without its binary
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          for package in release/platforms/* release/root; do npm publish "./$package"; done
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
