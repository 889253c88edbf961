#!/usr/bin/env bash
# The Debian package works unpacked, and depends on each library that its binaries link.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

succeeds cpack -G DEB --config "$BUILD/CPackConfig.cmake" -B "$scratch"
succeeds dpkg-deb --extract normpack_*.deb root
expect 0 849 "root/usr/$BINDIR/normpack" solve root/usr/share/normpack/examples/servers/config.yaml
succeeds "root/usr/$BINDIR/normpack" solve root/usr/share/normpack/examples/freight/config.yaml \
  --set solver.algorithm=milp --set solver.gap=0.1

depends=$(dpkg-deb --field normpack_*.deb Depends)
echo "Depends: $depends"
[[ $depends != *-dev* && $depends != *normpack* ]] || fail "it depends on too much"

package_names() { tr , '\n' | awk 'NF { print $1 }'; }
needed=$(find root -type f \( -name '*.so*' -o -name normpack \) -exec readelf --dynamic {} + |
  grep -oP 'NEEDED.*\[\K[^]]+' | grep -v libnormpack | sort -u)
for library in $needed; do
  owner=$(dpkg-query --search "*/$("$CXX" -print-multiarch)/$library" | sed 's/:.*//;q')
  # A package may be asked for by a name that it provides.
  names=$(dpkg-query --show --showformat='${Package}, ${Provides}' "$owner" | package_names)
  package_names <<<"$depends" | grep -qxF "$names" || fail "$library needs $owner"
done
