#!/usr/bin/env bash
# A project that fetches normpack from a git URL builds only its own program, and that solves.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

mkdir origin
cp -r "$SOURCE"/{CMakeLists.txt,cmake,framework,plugins,tests,tools} origin
succeeds git -C origin init --initial-branch=main
succeeds git -C origin add .
succeeds git -C origin -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false \
  commit -m test

cp -r "$SOURCE/tests/install/parent" .
succeeds cmake -S parent -B build -G Ninja -DORIGIN="file://$scratch/origin" \
  -DCMAKE_DISABLE_FIND_PACKAGE_doctest=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
succeeds cmake --build build --target program --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
expect 0 "reward 849" build/program "$SOURCE/configs/servers/config.yaml"

expect 0 "Total Tests: 0" ctest --test-dir build --show-only
succeeds grep '"command".*/program.cpp' build/compile_commands.json
[[ $output != *" -"[WfD]* ]] || fail "normpack's flags reach the parent: $output"
succeeds cmake --install build --prefix installed
[[ ! -e installed && ! -e build/CPackConfig.cmake ]] || fail "normpack joins the parent's install"
