# shellcheck shell=bash
# What the tests in this folder share. Each starts in a temporary folder of its own.
set -euo pipefail

scratch=$(realpath "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

unset NORMPACK_PLUGIN_PATH LD_LIBRARY_PATH CMAKE_PREFIX_PATH DESTDIR CXXFLAGS
export CMAKE_BUILD_TYPE=None # no optimisation, which compiles soonest
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# expect STATUS TEXT COMMAND...: the command must exit so and print the text. Leaves $output.
expect() {
  local wanted=$1 text=$2 status=0
  shift 2
  output=$("$@" 2>&1) || status=$?
  [[ $status == "$wanted" && $output == *"$text"* ]] ||
    fail "$* exited $status, expected $wanted and '$text':"$'\n'"$output"
}

succeeds() { expect 0 "" "$@"; }

# side_by_side FUNCTION ARGUMENT...: calls the function on each argument, with a process for each core.
side_by_side() {
  local arguments=("${@:2}") lanes=() lane next status=0
  for ((lane = 0; lane < CMAKE_BUILD_PARALLEL_LEVEL; ++lane)); do
    for ((next = lane; next < ${#arguments[@]}; next += CMAKE_BUILD_PARALLEL_LEVEL)); do
      "$1" "${arguments[next]}"
    done &
    lanes+=($!)
  done
  for lane in "${lanes[@]}"; do
    wait "$lane" || status=$?
  done
  return "$status"
}

# install_and_move [BUILD_FOLDER]: installs, and then moves the tree to $prefix, whose command is
# $normpack.
# shellcheck disable=SC2120
install_and_move() {
  prefix="$scratch/moved prefix"
  # shellcheck disable=SC2034 # for the tests
  normpack=$prefix/$BINDIR/normpack
  # Naming the one component keeps the manifest of a real install.
  succeeds cmake --install "${1:-$BUILD}" --prefix "$scratch/first" --component Unspecified
  mv "$scratch/first" "$prefix"
}

# build_project FOLDER [CMAKE_OPTION]...
build_project() {
  succeeds cmake -S "$1" -B "$1/build" "${@:2}"
  succeeds cmake --build "$1/build"
}

# copy_sources FOLDER: what a build with no tests needs.
copy_sources() {
  mkdir "$1"
  cp -r "$SOURCE"/{CMakeLists.txt,LICENSE,README.md,pyproject.toml} "$1"
  cp -r "$SOURCE"/{cmake,configs,docs,framework,plugins,tools} "$1"
}

# Makes origin/ a git repository of the sources.
make_origin() {
  copy_sources origin
  succeeds git -C origin init --initial-branch=main
  succeeds git -C origin add .
  succeeds git -C origin -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false \
    commit -m test
}

# rebuild PROJECT FOLDER TARGET [CMAKE_OPTION]...: builds a project that holds a copy of normpack's
# sources, without doctest. It has this build's flags, so that ccache sees the commands that it has
# seen already.
rebuild() {
  local same
  mapfile -t same < <(grep -E '^(CMAKE_(BUILD_TYPE|CXX_FLAGS|CXX_COMPILER_LAUNCHER)|NORMPACK_WERROR)' \
    "$BUILD/CMakeCache.txt" | grep -v :INTERNAL=)
  succeeds cmake -S "$1" -B "$2/build" -G Ninja "${same[@]/#/-D}" "${@:4}" \
    -DCMAKE_DISABLE_FIND_PACKAGE_doctest=ON
  CCACHE_BASEDIR=$scratch succeeds cmake --build "$2/build" --target "$3"
}
