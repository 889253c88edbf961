#!/usr/bin/env bash
# usage: tools/checks/scheme_coverage.sh
# Shows how much of identical_ptas and related_ptas their tests execute, and the lines that they
# miss. Needs GCC and a build/ with the tests. Only the schemes are compiled again: with counters,
# and linked with the other objects of the library.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd -P)
schemes=$root/framework/src/paper/scheduling
program=$root/build/tests/test_framework_scheduling_schemes
if [[ ! -x $program ]]; then
  echo "$program is missing; run ./setup.sh test first" >&2
  exit 2
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

find "$schemes" -name '*.cpp' -printf '#include "%p"\n' | sort >schemes.cpp
g++ -std=c++20 -O0 -ffp-contract=off --coverage -fPIC -I"$root/framework/include" \
  -I"$root/framework/src" -c schemes.cpp
mapfile -t others < <(ninja -C "$root/build" -t query framework/internals/libnormpack.so.1 |
  awk -v build="$root/build/" '/\.o$/ && !/paper.scheduling/ { print build $NF }')
mapfile -t libraries < <(ldd "$root/build/libnormpack.so.1" | awk '$2 == "=>" { print $3 }')
g++ --coverage -shared -Wl,-soname,libnormpack.so.1,-Bsymbolic-functions schemes.o "${others[@]}" \
  "${libraries[@]}" -o libnormpack.so.1
ln -s "$root/build/plugins" .
LD_PRELOAD=$scratch/libnormpack.so.1 "$program"

# A line of a template is listed once for each instance.
gcov --json-format --stdout schemes.o | jq -r --arg folder "$schemes/" '
  [.files[] | select(.file | startswith($folder))
   | (.lines | group_by(.line_number)) as $lines
   | {name: (.file | ltrimstr($folder)), lines: ($lines | length),
      missed: ($lines | map(select(all(.count == 0))[0].line_number))}]
  | sort_by(.name) + [{name: "total", lines: (map(.lines) | add), missed: (map(.missed) | add)}]
  | .[] | "\(.lines - (.missed | length))/\(.lines)\t\(.name)"
    + if .name != "total" and .missed != [] then "\tmissed: \(.missed | join(" "))" else "" end'
