#!/usr/bin/env bash
# Links the addon for the Linux and macOS targets, the former as the release workflow does, and
# checks what each binary needs and offers. Only this machine's own is run. Windows' need MSVC.
# Needs x86-64 Debian 12 and pip. Arguments choose targets: npm run check:link -- x86_64-apple-darwin
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/platforms/common.sh

declare -rA PLATFORMS=(
  [x86_64-unknown-linux-gnu]=linux-x64-gnu
  [aarch64-unknown-linux-gnu]=linux-arm64-gnu
  [x86_64-unknown-linux-musl]=linux-x64-musl
  [aarch64-unknown-linux-musl]=linux-arm64-musl
  [x86_64-apple-darwin]=darwin-x64
  [aarch64-apple-darwin]=darwin-arm64
)

run_smoke_test() (
  npm run --silent build:js
  enter_copy "$1"
  node scripts/consumer/smoke.mjs
)

check_target() {
  local target=$1 platform=${PLATFORMS[$1]:?is not one of ${!PLATFORMS[*]}}
  local binary=$CROSS/ujson-napi.$platform.node
  build_addon "$target"
  if ! grep --quiet napi_register_module_v1 "$binary"; then
    echo "$binary lacks the function that Node loads it by" >&2
    return 1
  fi
  if [[ $target == *-gnu ]]; then check_glibc "$binary"; fi
  if [[ $platform == linux-x64-gnu ]]; then run_smoke_test "$platform"; fi
  echo "linked $target"
}

install_packages
[ $# -gt 0 ] || set -- "${!PLATFORMS[@]}"
for target in "$@"; do check_target "$target"; done
