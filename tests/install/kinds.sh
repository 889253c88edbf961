#!/usr/bin/env bash
# For every kind: generate a plugin with a moved install, build it, test it and use it.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

install_and_move

# No config can name a messenger or a loader.
kinds=$(grep -rhoP 'string_view kind = "\K\w+' --exclude={messenger,loader}.hpp "$prefix/include" | sort)
expect 2 "the kinds are $(paste -sd, <<<"$kinds" | sed 's/,/, /g')" "$normpack" new-plugin x --kind no

# GCC's counts show that the example calls the component, and does not merely name it.
export CXXFLAGS="-Wall -Wextra -Wpedantic -Wshadow -Werror"
gcov=""
if "$CXX" -v 2>&1 | grep '^gcc version' >/dev/null; then
  gcov=$(command -v "gcov-$("$CXX" -dumpversion)" || command -v gcov)
  CXXFLAGS+=" --coverage"
fi
main_call='^ *[0-9]+\*?: +[0-9]+:.*[] >a-z] (within|at|is_independent|value|solve|extend|balance|maximise|faults|step|read\w*)\('

try_kind() {
  local kind=$1 name=own_$1
  echo "$kind"
  expect 0 "Wrote the $kind '$name'" "$normpack" new-plugin "$name" --kind "$kind"
  build_project "$name"

  succeeds "$normpack" solve "$name/example.yaml" --output "$name/result.json"
  grep -qE '^ *"reward": [1-9]' "$name/result.json" || fail "the $kind's example earns nothing"
  if [[ -n $gcov ]]; then
    succeeds "$gcov" --stdout --relative-only --source-prefix "$scratch/$name" \
      "$name/build/CMakeFiles/normpack_$name.dir/plugin.cpp.gcda"
    grep -qE "$main_call" <<<"$output" || fail "the example never calls the $kind:"$'\n'"$output"
  fi
  if [[ $kind == heuristic ]]; then
    grep -q "\"${name}_work\"" "$name/result.json" || fail "auto gives the heuristic no turn"
  fi
  expect 0 "is right" "$normpack" check "$name/example.yaml" "$name/result.json"
  expect 2 "unknown $kind '$name'" "$normpack" solve "$name/example.yaml" --set 'plugins=[]'
  expect 0 "2/2 Test" ctest --test-dir "$name/build" --output-on-failure
}

# shellcheck disable=SC2086 # one word for each kind
side_by_side try_kind $kinds
