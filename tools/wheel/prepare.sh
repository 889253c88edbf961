#!/usr/bin/env bash
# prepare.sh FOLDER: fills it with what builds the wheel: tools/, libraries/, runtime/ and licences/.
set -euo pipefail
here=$(realpath "$(dirname "$0")")
folder=$1

recipe=$(cat "$here"/{prepare.sh,libraries.txt,conda.sh,licences.py} | sha256sum)
[[ $(cat "$folder/recipe" 2>/dev/null) != "$recipe" ]] || exit 0
rm -rf "${folder:?}"/{recipe,tools,libraries,runtime,licences}

# shellcheck source=/dev/null
source "$here/conda.sh"

conda_create "$folder/tools" gxx_impl_linux-64=12 sysroot_linux-64=2.17 \
  'auditwheel>=6.4' cmake ninja patchelf pkg-config python
PATH=$folder/tools/bin:$PATH

# The solver would refuse to mix builds of such different ages, so each is looked up by itself.
{
  echo @EXPLICIT
  sed 's/ *#.*//; /^$/d' "$here/libraries.txt" | while read -r package; do
    micromamba search --override-channels --channel conda-forge --json "$package" |
      python -c 'import json, sys; print(json.load(sys.stdin)["result"]["pkgs"][0]["url"])' ||
      { echo "conda-forge has no $package" >&2 && exit 1; }
  done
} >"$folder/libraries.lock"
# Copies, since they are edited below, and links would change micromamba's cache too.
conda_create "$folder/libraries" --always-copy --file "$folder/libraries.lock"

lib=$folder/libraries/lib
x86_64-conda-linux-gnu-strip --strip-debug "$(realpath "$lib/libtbb.so")" \
  "$(realpath "$lib/libgfortran.so.5")" "$(realpath "$lib/libquadmath.so.0")"
# Only COIN-OR's interactive programs call these, and readline's licence is the GPL.
for name in Cbc Cgl Clp OsiClp; do
  for unused in libClpSolver.so.1 libreadline.so.8 libncurses.so.6 libtinfo.so.6; do
    patchelf --remove-needed "$unused" "$lib/lib$name.so"
  done
done

# Expat is linked statically, since auditwheel would count on the user's system to have it.
rm -rf "$lib"/libexpat.so* "$lib"/cmake/expat*

# As in manylinux's own images, the system's libstdc++ is the one C++ runtime, and only the few
# functions that GCC 10's lacks are linked statically.
mkdir "$folder/runtime"
newer=$(x86_64-conda-linux-gnu-g++ -print-file-name=libstdc++.a)
echo "INPUT(\"$lib/libstdc++.so.6\" \"$newer\")" >"$folder/runtime/libstdc++.so"

python "$here/licences.py" "$folder/libraries" "$folder/tools" "$folder/licences"
echo "$recipe" >"$folder/recipe"
