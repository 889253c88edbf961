#!/usr/bin/env bash
# The code in the plugin guide and the embedding guide builds against a moved install, and works.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

install_and_move

# extract PAGE LANGUAGE writes each such block to consumer/PAGE_N.LANGUAGE.
extract() {
  awk -v stem="consumer/$1" -v language="$2" '
    /^```/ { file = $0 == "```" language ? stem "_" ++count "." language : ""; next }
    file != "" { print > file }' "$prefix/share/doc/normpack/docs/$1.md"
}

cp -r "$SOURCE/tests/install/consumer" .
extract plugins cpp
extract plugins yaml
extract embedding cpp
grep -l 'int main' consumer/embedding_*.cpp | xargs -I{} mv {} consumer/program.cpp
CXXFLAGS="-Wall -Wextra -Werror" build_project consumer -DCMAKE_PREFIX_PATH="$prefix"

# The guide's command for building with no CMake.
cp consumer/plugins_1.cpp two.cpp
ln -s "$prefix" PREFIX
read -ra words < <(grep '^g++ ' "$SOURCE/docs/plugins.md" | sed "s|PREFIX/lib|PREFIX/$LIBDIR|")
succeeds "$CXX" "${words[@]:1}"
expect 0 libtwo.so env NORMPACK_PLUGIN_PATH=libtwo.so "$normpack" list largest_two

succeeds consumer/build/program
for library in consumer/build/plugins/*.so; do
  succeeds "$normpack" test-plugin "$library"
  # A class that one plugin exports could share its static variables with another's.
  [[ $(nm -DC --defined-only "$library") != *::within* ]] || fail "$library exports its classes"
done
for config in consumer/plugins_*.yaml; do
  expect 0 optimal env NORMPACK_PLUGIN_PATH="$scratch/consumer/build/plugins" "$normpack" solve "$config"
done
