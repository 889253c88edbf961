#!/usr/bin/env bash
# usage: tools/checks/fuzz.sh [SECONDS [READER]...]
# Builds the libFuzzer targets under ASan and UBSan, and runs each for that long (60; 0 only builds).
# What they learn and find stays in build-fuzz/. A reader is a folder of tests/fuzz/corpus.
set -euo pipefail
cd -P "$(dirname "$0")/../.."

seconds=${1:-60}
if [[ ! $seconds =~ ^[0-9]+$ ]]; then
  echo "usage: tools/checks/fuzz.sh [SECONDS [READER]...]" >&2
  exit 2
fi
readers=("${@:2}")
((${#readers[@]} > 0)) || readers=(tests/fuzz/corpus/*)
readers=("${readers[@]##*/}")

tools/setup/install_packages.sh clang-19 libclang-rt-19-dev
cmake -S tests/fuzz -B build-fuzz -G Ninja -DCMAKE_CXX_COMPILER=clang++-19 --log-level=WARNING
cmake --build build-fuzz --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
((10#$seconds > 0)) || exit 0

for reader in "${readers[@]}"; do
  mkdir -p "build-fuzz/corpus/$reader"
  UBSAN_OPTIONS=print_stacktrace=1 "build-fuzz/fuzz_$reader" -max_total_time="$seconds" \
    -max_len=2048 -timeout=20 -dict=tests/fuzz/words.dict -artifact_prefix="build-fuzz/$reader-" \
    -verbosity=0 -print_final_stats=1 "build-fuzz/corpus/$reader" "tests/fuzz/corpus/$reader"
done
