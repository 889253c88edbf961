#!/usr/bin/env bash
# usage, from the top folder: tools/lint/layers.sh
# Checks that includes go one way, through the layers that framework/CMakeLists.txt lists.
set -euo pipefail

layers=$(grep -oP '^set\(layers \K[^)]+' framework/CMakeLists.txt)

find framework plugins tools -name '*.[ch]pp' -exec awk -v layers="$layers" '
  function fault(message) { print FILENAME ":" FNR ": " message >"/dev/stderr"; status = 1 }
  BEGIN { for (k = split(layers, names); k > 0; --k) rank[names[k]] = k }
  FNR == 1 {
    split(FILENAME, folders, "/")
    own = FILENAME ~ /^framework\/src\// ? folders[3] : ""
    if (own != "" && !(own in rank)) fault(own " is not in the list of layers")
  }
  /^[ \t]*#[ \t]*include/ {
    split($0, parts, /["<>]/)
    split(parts[2], folders, "/")
    if (parts[2] ~ /^\/|\.\.\//) fault("an include may not be absolute or have ../")
    else if (parts[2] !~ /\// || !(folders[1] in rank)) next
    else if (own == "") fault(parts[2] " is private to the framework")
    else if (own in rank && rank[folders[1]] > rank[own]) fault(own " may not include " parts[2])
  }
  END { exit status }' {} +

# Two classes of one name would link without a word, and then share their methods.
find framework -name '*.hpp' -printf '#include "%p"\n' | sort |
  "${CXX:-c++}" -std=c++20 -fsyntax-only -Iframework/include -Iframework/src -xc++ -
