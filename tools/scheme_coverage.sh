#!/usr/bin/env bash
# usage: tools/scheme_coverage.sh
# Shows how much of identical_ptas and related_ptas their tests execute, and the lines that they
# miss. Needs GCC and a build/ with the tests. Only the schemes are compiled again: they become a
# library with counters, which is loaded ahead of the framework.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd -P)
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
g++ --coverage -shared schemes.o -lfmt -o libschemes.so
LD_PRELOAD=./libschemes.so "$program"

# A line of a template is listed once for each instance.
gcov --json-format --stdout schemes.o | jq -r --arg folder "$schemes/" '
  [.files[] | select(.file | startswith($folder))
   | (.lines | group_by(.line_number)) as $lines
   | {name: (.file | ltrimstr($folder)), lines: ($lines | length),
      missed: ($lines | map(select(all(.count == 0))[0].line_number))}]
  | sort_by(.name) + [{name: "total", lines: (map(.lines) | add), missed: (map(.missed) | add)}]
  | .[] | "\(.lines - (.missed | length))/\(.lines)\t\(.name)"
    + if .name != "total" and .missed != [] then "\tmissed: \(.missed | join(" "))" else "" end'
