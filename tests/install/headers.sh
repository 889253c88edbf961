#!/usr/bin/env bash
# Each public header compiles alone, and includes only normpack's and the C++ standard library's.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

cd "$SOURCE/framework/include" || exit
mapfile -t headers < <(find normpack -type f)
((${#headers[@]} > 0)) || fail "found no headers"

# The standard headers, and no other library's, have neither a folder nor an extension.
succeeds grep -E '^\s*#\s*include' "${headers[@]}"
expect 1 "" grep -vE '#include (<[a-z_]+>|"normpack/[a-z_/]+\.hpp")' <<<"$output"

compile_alone() {
  succeeds "$CXX" -std=c++20 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -I. -xc++ - \
    <<<"#include <$1>"
}
side_by_side compile_alone "${headers[@]}"
