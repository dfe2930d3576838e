# shellcheck shell=bash
# zig as the linker: it carries musl, every version of glibc, and enough of macOS to link against.
# The release workflow links its Linux binaries this way too. Source scripts/build/toolchain.sh first.

# The glibc of RHEL 7. A binary that is linked against it also runs on every later one.
readonly OLDEST_GLIBC=2.17

# use_zig: makes `napi build --cross-compile` work.
use_zig() {
  local name=zig-0.17.1
  provide $name python3 -m pip install --quiet cargo-zigbuild==0.24.1 ziglang==0.17.1 --target
  export PATH=$TOOLCHAIN/$name/bin:$PATH
  export CARGO_ZIGBUILD_ZIG_PATH=$TOOLCHAIN/$name/ziglang/zig
}

# build_with_zig TARGET FOLDER: builds the addon into FOLDER, with the `cargo` of the PATH.
build_with_zig() {
  local target=$1 folder=$2
  use_zig
  [[ $target == *-linux-gnu ]] && target+=.$OLDEST_GLIBC
  npm run --silent build:native -- --target "$target" --cross-compile --output-dir "$folder"
}

# check_glibc BINARY: fails if it needs a symbol that the oldest glibc lacks. The linker lets an
# unknown symbol through without a version, so those count too. A weak one may be missing.
check_glibc() {
  local symbols needed too_new
  symbols=$(readelf --dyn-syms --wide "$1")
  needed=$(awk '$5 == "GLOBAL" && $7 == "UND" { print $8 }' <<< "$symbols")
  too_new=$(awk -F '@GLIBC_2[.]' -v oldest="${OLDEST_GLIBC#2.}" \
    'NF != 2 || int($2) > oldest' <<< "$needed")
  if [[ -z $needed || -n $too_new ]]; then
    echo "$1 needs more than glibc $OLDEST_GLIBC: ${too_new:-its symbols cannot be read}" >&2
    return 1
  fi
  echo "$1 needs $(cut -d @ -f 2 <<< "$needed" | sort --version-sort | tail -n 1) at most"
}
