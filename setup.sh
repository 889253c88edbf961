#!/usr/bin/env bash
# Installs the packages that are missing and builds build/normpack.
set -euo pipefail
cd "$(dirname "$0")"

usage="usage: ./setup.sh [demo | test] [-DCMAKE_OPTION=VALUE]...
  demo  then solve an example
  test  then run the tests"

packages=(
  cmake g++ ninja-build pkg-config
  coinor-libcbc-dev coinor-libcgl-dev coinor-libclp-dev coinor-libcoinutils-dev coinor-libosi-dev
  libblas-dev libbz2-dev liblapack-dev # which CBC links
  doctest-dev libboost-dev libcereal-dev libcli11-dev libfast-float-dev libfmt-dev liblemon-dev
  libnanoflann-dev libspdlog-dev libtbb-dev libutf8proc-dev libyaml-cpp-dev nlohmann-json3-dev
  libexpat1-dev libzip-dev zlib1g-dev
  python3-jsonschema # the tests validate the schema with it
  dpkg-dev file # for cpack
)

action=build
case "${1:-}" in
  demo | test) action=$1 && shift ;;
  -h | --help) echo "$usage" && exit 0 ;;
  "" | -D*) ;;
  *) echo "$usage" >&2 && exit 2 ;;
esac

options=()
if [[ $action == test ]]; then
  packages+=(
    libopenmpi-dev openmpi-bin                              # optional, but tested
    pybind11-dev python3-dev python3-pandas python3-pytest # likewise
    chromium fonts-dejavu-core                              # the tests open reports in it
    coinor-cbc                                              # and solve exported models with it
  )
  options=(-DNORMPACK_PYTHON=ON)
fi
if command -v apt-get >/dev/null; then
  [[ $action != test ]] || options+=(-DPython_EXECUTABLE=/usr/bin/python3) # which sees apt's modules
  tools/setup/install_packages.sh "${packages[@]}"
  cmake --preset release "${options[@]}" "$@"
elif ! cmake --preset release "${options[@]}" "$@"; then
  echo "
There is no apt here, so nothing was installed. Take the packages from conda-forge:
  micromamba create --yes --file environment.yml
  micromamba run --name normpack cmake --preset conda --fresh
  micromamba run --name normpack cmake --build build
Or install your system's equivalents of these, and run this script again:
  ${packages[*]}" >&2
  exit 1
fi

jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
if [[ $action == test ]]; then
  cmake --build --preset release --parallel "$jobs"
  ctest --preset release --parallel "$jobs" --no-tests=error
else
  cmake --build --preset release --parallel "$jobs" --target normpack
fi

if [[ $action == demo ]]; then
  demo=(build/normpack solve configs/servers/config.yaml)
  printf '\n$ %s\n' "${demo[*]}"
  "${demo[@]}"
fi
