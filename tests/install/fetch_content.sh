#!/usr/bin/env bash
# A project that fetches normpack from a git URL builds a program and a plugin, and they solve.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

make_origin

parent=$SOURCE/tests/install/parent
succeeds cmake -S "$parent" -B first -G Ninja -DORIGIN="file://$scratch/origin"
sources=$scratch/first/_deps/normpack-src

# ccache knows normpack's units by their paths from a build folder that lies among the sources. So a
# second configure puts normpack's there, and its compiler is started in it.
cat >launcher <<EOF
#!/usr/bin/env bash
[[ \$* != *" -o $sources/normpack-build/"* ]] || cd "$sources/normpack-build"
exec $(sed -n 's/^CMAKE_CXX_COMPILER_LAUNCHER:[A-Z]*=//p' "$BUILD/CMakeCache.txt" | tr ';' ' ') "\$@"
EOF
chmod +x launcher
rebuild "$parent" second program -DORIGIN="file://$scratch/origin" \
  -DFETCHCONTENT_SOURCE_DIR_NORMPACK="$sources" -DFETCHCONTENT_BASE_DIR="$sources" \
  -DCMAKE_CXX_COMPILER_LAUNCHER="$scratch/launcher" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
built=second/build

expect 0 "reward 849" "$built/program" "$SOURCE/configs/servers/config.yaml"
sed 's/@NAME@/blend/' "$SOURCE/tools/templates/norm/example.yaml" >second/blend.yaml
expect 0 "reward 42" "$built/program" second/blend.yaml

expect 0 "Total Tests: 1" ctest --test-dir "$built" --show-only
succeeds grep '"command".*/program.cpp' "$built/compile_commands.json"
[[ $output != *-Wconversion* && $output != *-ffp-contract* ]] ||
  fail "normpack's flags reach the parent: $output"
succeeds cmake --install "$built" --prefix installed
[[ ! -e installed && ! -e $built/CPackConfig.cmake ]] || fail "normpack joins the parent's install"
