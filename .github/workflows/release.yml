# Builds and tests the binary of every platform, and packs a release. A tag such as v1.2.3 also
# publishes it. npm trusts this file by its name: see docs/releasing.md.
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
  # Trusted publishing needs npm 11.5.1 or later, which this Node brings.
  NODE_VERSION: '24'

jobs:
  check:
    if: github.ref_type == 'tag'
    uses: ./.github/workflows/check.yml

  full-check:
    if: github.ref_type == 'tag'
    uses: ./.github/workflows/full-check.yml

  addon:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        # Each runner has its target's CPU, so what it builds, it can run.
        include:
          - target: x86_64-unknown-linux-gnu
            runner: ubuntu-24.04
          - target: aarch64-unknown-linux-gnu
            runner: ubuntu-24.04-arm
          - target: x86_64-unknown-linux-musl
            runner: ubuntu-24.04
          - target: aarch64-unknown-linux-musl
            runner: ubuntu-24.04-arm
          - target: x86_64-apple-darwin
            runner: macos-15-intel
          - target: aarch64-apple-darwin
            runner: macos-15
          - target: x86_64-pc-windows-msvc
            runner: windows-2025
          - target: aarch64-pc-windows-msvc
            runner: windows-11-arm
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - if: runner.os == 'Windows'
        name: Keep line endings, and do without the Visual C++ redistributable
        run: |
          git config --global core.autocrlf false
          echo 'RUSTFLAGS=-C target-feature=+crt-static' >> "$GITHUB_ENV"
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/set-up
        with:
          node: ${{ env.NODE_VERSION }}
          target: ${{ matrix.target }}
      - run: npm ci --ignore-scripts

      - if: runner.os == 'Linux'
        name: Build, linking with zig
        run: |
          source scripts/build/toolchain.sh
          source scripts/build/zig.sh
          build_with_zig "$TARGET" .
          if [[ $TARGET == *-gnu ]]; then check_glibc ujson-napi.*.node; fi
      - if: runner.os != 'Linux'
        name: Build
        run: npm run build:native -- --target "$TARGET"
      - run: npm run check:types

      - run: cargo test --locked --package ujson-core
      # CI=false lets Jest skip what needs the corpora, Python's ujson or the WebAssembly. The
      # direct writer reads V8's own layout, so it is held to the portable one on every platform.
      - if: ${{ !endsWith(matrix.target, 'musl') }}
        name: Test the binary
        run: |
          node scripts/consumer/smoke.mjs
          CI=false npm run test:js
          UJSON_NAPI_WRITER=direct node __test__/direct/differential.js --seconds 60
      - if: endsWith(matrix.target, 'musl')
        name: Test the binary on Alpine
        run: >-
          docker run --rm --volume "$PWD:/src" --workdir /src "node:$NODE_VERSION-alpine"
          sh -ec 'npm ci --ignore-scripts; node scripts/consumer/smoke.mjs; npm run test:js;
          UJSON_NAPI_WRITER=direct node __test__/direct/differential.js --seconds 60'

      - uses: actions/upload-artifact@043fb46d1a93c77aae656e7c1c64a875d1fc6a0a # v7.0.1
        with:
          name: addon-${{ matrix.target }}
          path: ujson-napi.*.node
          if-no-files-found: error

  pack:
    needs: addon
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/set-up
        with:
          node: ${{ env.NODE_VERSION }}
          target: wasm32-unknown-unknown
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: addon-*
          path: artifacts
          merge-multiple: true
      - if: github.ref_type == 'tag'
        name: The tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - run: npm ci --ignore-scripts
      - run: npm run build:wasm

      - name: Test the WebAssembly
        env:
          UJSON_NAPI_ENGINE: wasm
        # Some tests compare it with the addon.
        run: |
          cp artifacts/ujson-napi.linux-x64-gnu.node .
          node scripts/consumer/smoke.mjs wasm
          CI=false npm run test:js

      - run: node scripts/release/stage.js artifacts release
      - uses: actions/upload-artifact@043fb46d1a93c77aae656e7c1c64a875d1fc6a0a # v7.0.1
        with:
          name: release
          path: release
          if-no-files-found: error

  # The only job that may publish, so it installs and builds nothing. It can be run again.
  publish:
    if: github.ref_type == 'tag'
    needs: [check, full-check, pack]
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    environment: npm
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: ${{ env.NODE_VERSION }}
          package-manager-cache: false
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: release
          path: release
      - run: node scripts/release/publish.js release --provenance
