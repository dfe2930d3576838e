# shellcheck shell=bash
# What the checks of other platforms share. Source this file from the root of the checkout.
source scripts/build/toolchain.sh
source scripts/build/zig.sh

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
  tar --create --exclude={./.git,./.corpora,target,node_modules,'*.node'} . | tar --extract --directory "$copy"
  cp "$CROSS/ujson-napi.$1.node" "$copy"
  ln -sfn "$(node --print "require('./scripts/corpora/folder').CORPORA")" "$copy/../shared"
  cd "$copy" || return
}

# check_on NODE PLATFORM NPM_FLAGS ARGUMENT...: runs Jest with those arguments in PLATFORM's copy, or
# a script if they start with `node`. Some of Jest's packages are addons themselves, and NPM_FLAGS
# tell npm which platform's to take.
check_on() {
  local node=$1 platform=$2 npm_flags=$3
  shift 3
  if [[ ${1:-} == node ]]; then
    npm run --silent build:js
    enter_copy "$platform"
    UJSON_NAPI_ENGINE=native "$node" "${@:2}"
    return
  fi
  npm run --silent build:wasm
  enter_copy "$platform"
  install_for "$npm_flags"
  # This fails unless the addon loads, where most of the suite would pass on the WebAssembly.
  "$node" scripts/consumer/smoke.mjs
  "$node" node_modules/jest/bin/jest.js "$@"
}

install_for() {
  cmp --silent package-lock.json node_modules/.installed-from && return
  # shellcheck disable=SC2086 # Several flags.
  npm ci --ignore-scripts --prefer-offline --loglevel=error --no-audit --no-fund $1
  # Jest's resolver takes the C library from /usr/bin/ldd, and so asks for its glibc addon here.
  if [[ $1 == *musl* ]]; then
    ln -sfn resolver-binding-linux-x64-musl node_modules/@unrs/resolver-binding-linux-x64-gnu
  fi
  cp package-lock.json node_modules/.installed-from
}
