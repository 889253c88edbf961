#!/usr/bin/env bash
# A build with no tests needs no doctest, and its install works when its sources and build are gone.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

copy_sources sources
# Folders other than the usual ones, at different depths.
BINDIR=tools/bin LIBDIR=lib/deeper
rebuild sources sources all -DBUILD_TESTING=OFF \
  -DCMAKE_INSTALL_BINDIR="$BINDIR" -DCMAKE_INSTALL_LIBDIR="$LIBDIR"
install_and_move sources/build
rm -r sources

expect 0 849 "$normpack" solve "$prefix/share/normpack/examples/servers/config.yaml"
succeeds "$normpack" new-plugin peak --kind norm
build_project peak
expect 0 optimal "$normpack" solve peak/example.yaml
