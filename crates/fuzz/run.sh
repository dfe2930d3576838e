#!/usr/bin/env bash
# Usage: run.sh [seconds] [target...]
#
# Fuzzes each target (by default all, for 600 seconds each) under the address sanitizer, and stops
# at the first finding. It takes nightly Rust, a C++ compiler and `cargo install cargo-fuzz`.
# UJSON_CONFORMANCE names a folder of JSON files to start from.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
conformance=${UJSON_CONFORMANCE:-$(node -p "require('$here/../../scripts/corpora/folder').CORPORA")/conformance}

seconds=600
if [[ ${1:-} =~ ^[1-9][0-9]*$ ]]; then
  seconds=$1
  shift
fi
(($#)) || set -- scan skip round_trip any_tape

if ! cargo +nightly fuzz --version >/dev/null; then
  echo 'Fuzzing needs: rustup toolchain install nightly && cargo install cargo-fuzz' >&2
  exit 1
fi

for target; do
  if [[ ! -f $here/targets/$target.rs ]]; then
    echo "Usage: run.sh [seconds] [scan|skip|round_trip|any_tape]..., not '$target'" >&2
    exit 2
  fi
done

# An input of `scan` or `skip` is twenty bytes that choose the options, and then the document.
seed() {
  { head -c 24 /dev/zero && cat; } >"$here/corpus/$target/seed-$1"
}

seed_documents() {
  mkdir -p "$here/corpus/$target"
  echo '[{"a":[1,-2.5e3,null],"b":"é\n🚀"},{"a":[],"b":{"a":true,"0":false}}]' | seed records
  echo '{"a":{"b":[9007199254740993,0.1,1e-320,123456789012345678901234567890]}}' | seed numbers
  printf '{"a":1}\n\n[2]\r\n"three"\n' | seed lines
  printf '// a\n{"a":[1,/* b */2,],}\x1etrue null"a"-1 ' | seed dialects
  { printf '[{"a":%.0s' {1..30} && printf 0 && printf '}]%.0s' {1..30}; } | seed deep
  { printf '{' && printf '"key %s":0,' {1..130} && printf '"":0}'; } | seed wide
  { printf '[' && printf '{"k%040d":0},' 1 2 1 3 && printf '{}]'; } | seed long-keys
  printf '["%030d\\n\\u00e9%030d€\\ud83d\\ude80"]' 0 0 | seed escapes
  [[ -d $conformance ]] || return 0
  find "$conformance" -name '*.json' -size -4096c | while read -r file; do
    seed "${file##*/}" <"$file"
  done
}

for target; do
  options=(-max_total_time="$seconds" -max_len=4096 -timeout=60 -print_final_stats=1)
  if [[ $target == scan || $target == skip ]]; then
    seed_documents
    options+=(-dict="$here/json.dict")
  else
    # These read their input as choices, and need a good many from the start.
    options+=(-len_control=0)
  fi
  cargo +nightly fuzz run --fuzz-dir "$here" --sanitizer address --release --debug-assertions \
    "$target" -- "${options[@]}"
done
