#!/usr/bin/env bash
# Runs the soak's mixed calls under valgrind, and fails on a memory error or leak of ours.
#
#   scripts/stress/leaks.sh [CALLS]
set -euo pipefail
cd "$(dirname "$0")/../.."

if ! command -v valgrind >/dev/null; then
  echo 'This check needs valgrind on the PATH.' >&2
  exit 2
fi

log=$(mktemp)
trap 'rm -f "$log"' EXIT

# V8 rewrites the code that it generates, and valgrind has to notice.
valgrind --log-file="$log" --smc-check=all-non-file --num-callers=40 --keep-debuginfo=yes \
  --leak-check=full --show-leak-kinds=definite --errors-for-leak-kinds=definite \
  node scripts/stress/soak.js "${1:-5000}" --unmeasured

# Node has reports of its own. Ours are those with a frame in the addon.
sed -E 's/^==[0-9]+== ?//' "$log" | awk -v RS= '
  /(at|by) 0x[^\n]*(ujson-napi[^\/\n]*\.node|ujson_(core|napi))/ { print $0 "\n"; ours++; next }
  /(at|by) 0x/ { others++ }
  END { printf "valgrind reports: %d in the addon, %d elsewhere\n", ours, others; exit ours > 0 }'
