# shellcheck shell=bash
# Compilers and other tools for the targets that this machine's Rust lacks. Source this file.
#
# It needs Debian 12, and neither root nor rustup: packages are unpacked, not installed, into
# $UJSON_TOOLCHAIN_DIR. Every checkout shares that folder, and deleting it undoes everything.

TOOLCHAIN=${UJSON_TOOLCHAIN_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/ujson-napi-toolchain}

# provide NAME COMMAND...: unless that was done before, runs `COMMAND... $TOOLCHAIN/NAME` to fill
# the folder. Other callers wait meanwhile, and a run that was cut off is started afresh.
provide() {
  local folder=$TOOLCHAIN/$1
  [ -e "$folder/.ready" ] && return
  mkdir -p "$TOOLCHAIN"
  (
    flock 9
    [ -e "$folder/.ready" ] && exit
    echo "Preparing $folder" >&2
    rm -rf "$folder"
    mkdir "$folder"
    "${@:2}" "$folder" >&2
    touch "$folder/.ready"
  ) 9> "$folder.lock"
}

# unpack_debs FOLDER PACKAGE...: the packages, and those of their dependencies that the machine
# lacks. NAME:ARCH comes without its dependencies, which would bring a second C library.
unpack_debs() {
  local folder=$1 apt=$1/.apt package native=() foreign=()
  local options=(-qq -o Dir::State::Lists="$apt/lists" -o Dir::Cache="$apt" -o Acquire::Retries=3
    -o APT::Architectures::="$(dpkg --print-architecture)"
    -o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=true)
  for package in "${@:2}"; do
    if [[ $package == *:* ]]; then
      foreign+=("$package")
      options+=(-o APT::Architectures::="${package#*:}")
    else
      native+=("$package")
    fi
  done
  # apt gets lists and a cache of its own, so that the machine's stay as they are.
  mkdir -p "$apt"/{lists,archives}/partial
  apt-get "${options[@]}" update
  apt-get "${options[@]}" install --download-only --reinstall --no-install-recommends --yes "${native[@]}"
  for package in "${foreign[@]}"; do
    (cd "$apt/archives" && apt-get "${options[@]}" download "$package")
  done
  for package in "$apt"/archives/*.deb; do dpkg-deb --extract "$package" "$folder"; done
  rm -r "$apt"
}

# use_programs_of FOLDER: puts what was unpacked there ahead of the machine's own programs.
use_programs_of() {
  export PATH=$1/usr/bin:$PATH
  export LD_LIBRARY_PATH=$1/usr/lib/$(uname -m)-linux-gnu:$1/usr/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
}

# use_rust_for TARGET: makes `cargo` Debian's, with a standard library for TARGET, so that a plain
# `cargo build --target TARGET` works. Its output goes to $CARGO_TARGET_DIR, inside the checkout.
# The caller names the target's linker; `wasm-ld-22` is on the PATH.
use_rust_for() {
  provide rust unpack_rust
  use_programs_of "$TOOLCHAIN/rust"
  export RUSTC=$TOOLCHAIN/rust/usr/bin/rustc RUSTDOC=$TOOLCHAIN/rust/usr/bin/rustdoc
  provide "std-$1" build_std "$1"
  ln -sfn "$TOOLCHAIN/std-$1" "$TOOLCHAIN/rust/usr/lib/rustlib/$1"
  # Apart from the machine's own builds, which another compiler would only throw away.
  CARGO_TARGET_DIR=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)/target/debian
  export CARGO_TARGET_DIR
}

unpack_rust() {
  # Every library by name: one that the machine happens to have now may be gone later.
  unpack_debs "$1" rustc-web cargo-web libstd-rust-web-dev rust-web-src lld-22 libllvm22
}

# Debian has the standard library's source, but builds it for few targets.
build_std() {
  local target=$1 folder=$2 crates=std,panic_abort,panic_unwind,test
  [[ $target == wasm32-* ]] && crates=std,panic_abort,test
  mkdir -p "$folder"/{lib,empty/src}
  touch "$folder/empty/src/lib.rs"
  printf '[package]\nname = "empty"\nedition = "2024"\n[workspace]\n' > "$folder/empty/Cargo.toml"
  # The bitcode lets link-time optimisation reach into the library, as it does with rustup's.
  (cd "$folder/empty" && RUSTC_BOOTSTRAP=1 RUSTFLAGS='-C embed-bitcode=yes' \
    cargo build --quiet --release --target "$target" --target-dir target -Zbuild-std="$crates")
  find "$folder/empty/target/$target" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libempty*' \
    -exec cp -t "$folder/lib" {} +
  rm -r "$folder/empty"
}
