#!/usr/bin/env bash
# The manual's code for plugins and programs works against a moved install, and its links hold there.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

install_and_move
manual=$prefix/share/doc/normpack

for page in "$manual"/README.md "$manual"/docs/*.md "$manual"/docs/*/*.md; do
  while read -r link; do
    [[ -e ${page%/*}/$link ]] || fail "$page links to $link, which is not installed"
  done < <(awk '/^```/ { code = !code } !code' "$page" | grep -oP '\]\((?!https?:)\K[^)#]+')
done

# extract PAGE LANGUAGE writes each such block to consumer/NAME_N.LANGUAGE.
extract() {
  awk -v stem="consumer/$(basename "$1" .md)" -v language="$2" '
    /^```/ { file = $0 == "```" language ? stem "_" ++count "." language : ""; next }
    file != "" { print > file }' "$manual/$1"
}

# run_block PAGE TEXT runs each sh block that holds the text, for a user whose install is ~/.local.
run_block() {
  local scripts script
  extract "$1" sh
  scripts=$(grep -lF "$2" "consumer/$(basename "$1" .md)"_*.sh) || fail "$1 has no '$2'"
  for script in $scripts; do
    succeeds env HOME="$scratch" PATH="$scratch/build:$PATH" bash -e "$script"
  done
}
mkdir .local build
ln -s "$prefix/include" .local/include
ln -s "$prefix/$LIBDIR" .local/lib
ln -s "$normpack" build/normpack
# shellcheck disable=SC2317 # the blocks call it
g++() { command "$CXX" "$@"; }
export -f g++

cp -r "$SOURCE/tests/install/consumer" .
extract docs/plugins.md cpp
extract docs/plugins.md yaml
extract docs/programming/writing_algorithms.md cpp
mv consumer/writing_algorithms_1.cpp consumer/plugins_cautious.cpp
extract docs/programming/embedding.md cpp
extract docs/programming/embedding.md cmake

# The samples take the place of the template's.
mv "$(grep -l '^\.samples' consumer/plugins_*.cpp)" samples.cpp
succeeds "$normpack" new-plugin sampled --kind system
{
  sed '/\.samples =/,$d' sampled/plugin.cpp
  cat samples.cpp
  echo '},'
  sed -n '/^ *\[\](const normpack::Arguments/,$p' sampled/plugin.cpp
} >consumer/plugins_sampled.cpp

# The sources that embedding.md's CMake code names.
mv consumer/embedding_1.cpp consumer/planner.cpp
[[ ! -e consumer/embedding_2.cpp ]] || fail "embedding.md has a block that is not built"
cp consumer/plugins_1.cpp two.cpp
mv consumer/plugins_1.cpp consumer/peak.cpp

CXXFLAGS="-Wall -Wextra -Werror" build_project consumer -DCMAKE_PREFIX_PATH="$prefix"
succeeds consumer/build/planner
for library in consumer/build/plugins/*.so; do
  succeeds "$normpack" test-plugin "$library"
  # A class that one plugin exports could share its static variables with another's.
  [[ $(nm -DC --defined-only "$library") != *::within* ]] || fail "$library exports its classes"
done
for config in consumer/plugins_*.yaml; do
  expect 0 optimal env NORMPACK_PLUGIN_PATH="$scratch/consumer/build/plugins" "$normpack" solve "$config"
done

run_block README.md new-plugin
run_block docs/plugins.md new-plugin
run_block docs/plugins.md test-plugin
run_block docs/plugins.md g++
expect 0 libtwo.so env NORMPACK_PLUGIN_PATH=libtwo.so "$normpack" list largest_two
