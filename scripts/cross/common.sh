# shellcheck shell=bash
# What the checks of other platforms share. Source this file from the root of the checkout.
source scripts/toolchain.sh
source scripts/cross/zig.sh

# Binaries for other platforms stay out of the root, where `npm pack` would take them along.
readonly CROSS=$PWD/target/cross

# build_addon TARGET: builds $CROSS/ujson-napi.<platform>.node, in a subshell that keeps the
# toolchain's libraries away from whatever runs next.
build_addon() (
  if [[ $1 == x86_64-unknown-linux-gnu ]]; then
    export CARGO_TARGET_DIR=$CROSS/host
  else
    use_rust_for "$1"
  fi
  # Debian's Rust has no tool that can strip a macOS binary.
  [[ $1 == *-apple-* ]] && export CARGO_PROFILE_RELEASE_STRIP=false
  build_with_zig "$1" "$CROSS"
)

install_packages() {
  [ -d node_modules ] || npm ci --ignore-scripts
}

# unpack_node_package PACKAGE FOLDER: one of npm's builds of Node, as FOLDER/node_modules/node.
unpack_node_package() {
  npm install --prefix "$2" --force --ignore-scripts --loglevel=error "node@npm:$1"
}

# enter_copy PLATFORM: goes into a copy of the built checkout, whose only addon is PLATFORM's.
enter_copy() {
  local copy=$CROSS/$1/ujson-napi
  mkdir -p "$copy"
  find "$copy" -mindepth 1 -maxdepth 1 ! -name node_modules -exec rm -r {} +
  tar --create --exclude={./.git,target,node_modules,'*.node'} . | tar --extract --directory "$copy"
  cp "$CROSS/ujson-napi.$1.node" "$copy"
  ln -sfn "$PWD/../shared" "$copy/../shared"
  cd "$copy" || return
}

# prepare_suite PLATFORM NPM_FLAG...: enters a copy that has all that Jest needs. Some of its
# packages are addons themselves, and the flags tell npm which platform's to take.
prepare_suite() {
  npm run --silent build:wasm
  enter_copy "$1"
  if ! cmp --silent package-lock.json node_modules/.installed-from; then
    npm ci --ignore-scripts --prefer-offline --loglevel=error --no-audit --no-fund "${@:2}"
    cp package-lock.json node_modules/.installed-from
  fi
}

# run_suite NODE JEST_ARGUMENT...: the smoke test goes first. It fails unless the addon loads, where
# most of the suite would pass on the WebAssembly.
run_suite() {
  "$1" scripts/consumer/smoke.mjs
  "$1" node_modules/jest/bin/jest.js "${@:2}"
}
