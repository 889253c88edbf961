#!/usr/bin/env bash
# The library exports nothing but what the public headers declare, and all that each release did.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

library=$BUILD/libnormpack.so.1
headers=$SOURCE/framework/include

# Each name, less its arguments and any words such as "vtable for".
nm -DC --defined-only "$library" |
  sed -E 's/^\S+ \S+ //; s/^[a-z -]+ (for|to) //; s/\[abi:\w+\]//g; s/\(.*//' | sort -u >names
expect 1 "" grep -v '^normpack::' names

# With only the public headers, the compiler must know each. Private members count as declared.
{
  find "$headers" -name '*.hpp' -printf '#include <%P>\n'
  awk -F:: '{
    if ($NF ~ /^[A-Z]/ && $NF != $(NF - 1)) print "static_assert(sizeof(" $0 ") > 0);"
    else if (NF == 2) print "using " $0 ";"
    else { sub(/::[^:]*$/, ""); print "static_assert(sizeof(" $0 ") > 0);" }
  }' names
} >names.cpp
succeeds "$CXX" -std=c++20 -fsyntax-only -fno-access-control -I"$headers" names.cpp

# What a release's headers declare and do not define, its plugins and programs look up by name.
if [[ $("$CXX" -dumpmachine) == *64-* ]]; then
  nm -D --defined-only --format=just-symbols "$library" >symbols
  expect 1 "" grep -hvxFf symbols "$SOURCE"/tests/tools/released/*/symbols.txt
fi
