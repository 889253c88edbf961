#!/usr/bin/env bash
# A project that fetches normpack from a git URL builds a program and a plugin, and they solve.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

make_origin

# The build folder is to lie among the fetched sources, so an earlier configure fetches them.
parent=$SOURCE/tests/install/parent
fetch=(-DORIGIN="file://$scratch/origin" -DFETCHCONTENT_BASE_DIR="$scratch/fetched")
succeeds cmake -S "$parent" -B first -G Ninja "${fetch[@]}"
rebuild "$parent" fetched/normpack-src program "${fetch[@]}" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
build=fetched/normpack-src/build

expect 0 "reward 849" "$build/program" "$SOURCE/configs/servers/config.yaml"
sed 's/@NAME@/blend/' "$SOURCE/tools/templates/norm/example.yaml" >fetched/normpack-src/blend.yaml
expect 0 "reward 42" "$build/program" fetched/normpack-src/blend.yaml

expect 0 "Total Tests: 1" ctest --test-dir "$build" --show-only
succeeds grep '"command".*/program.cpp' "$build/compile_commands.json"
[[ $output != *-Wconversion* && $output != *-ffp-contract* ]] ||
  fail "normpack's flags reach the parent: $output"
succeeds cmake --install "$build" --prefix installed
[[ ! -e installed && ! -e $build/CPackConfig.cmake ]] || fail "normpack joins the parent's install"
