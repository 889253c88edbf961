#!/usr/bin/env bash
# usage, from the top folder: tools/lint/cached_tidy.sh CACHE_FOLDER SOURCE...
# Runs clang-tidy on sources that share their compiler flags, unless it has passed on the same input
# before, in this checkout or another.
#
# Most of clang-tidy's time goes on the standard headers, so the sources are checked as one unit,
# and their private names must differ. The static analyzer follows the includes of a file only if it
# is called UnifiedSource.
set -euo pipefail

cache=$1 root=$(pwd -P)
shift

command=$(jq -er --arg file "$root/$1" 'first(.[] | select(.file == $file)).command' \
  build-lint/compile_commands.json)
command=${command% -o *}
folder=$(mktemp -d "$root/build-lint/XXXXXX")
trap 'rm -r "$folder"' EXIT
unit=$folder/UnifiedSource.cpp
for source in "$@"; do
  echo "#include \"$root/$source\"  // NOLINT(bugprone-suspicious-include)"
done >"$unit"

rule=$(cd build-lint && eval "$command -M \"\$unit\"")
# shellcheck disable=SC2162 # the rule is in make's syntax, whose backslashes must be undone
read -a inputs <<<"${rule#*:}"

# Everything that the verdict depends on, less the checkout's own path. The first input is the unit.
facts=$(clang-tidy-22 --version | grep version && echo "$command" &&
  sha256sum "$0" .clang-tidy "${inputs[@]:1}")
key=$(sha256sum <<<"${facts//"$root"/}" | cut -d' ' -f1)

if [[ ! -e $cache/$key ]]; then
  echo "clang-tidy $(dirname "$1") ($# files)"
  # Shallow analysis inlines less: it takes a fraction of the time, and more functions get a turn.
  if ! findings=$(cd build-lint && eval "clang-tidy-22 --quiet --config-file=../.clang-tidy \"\$unit\" \
    -- ${command#* } -Xclang -analyzer-config -Xclang mode=shallow" 2>&1); then
    echo "$findings" >&2
    exit 1
  fi
fi
touch "$cache/$key"
