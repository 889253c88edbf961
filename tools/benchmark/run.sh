#!/usr/bin/env bash
# usage: tools/benchmark/run.sh PART [CASE_PATTERN]... [OPTION]...
# Installs what that part needs, and runs it. docs/solver/benchmark.md gives the method.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd -P)
python=${PYTHON:-python3}
export PYTHONPATH=$here/..

# Stdout is kept for the report.
install_packages() { "$here/../setup/install_packages.sh" "$@" >&2; }

require_python() {
  "$python" -c "import sys; sys.exit(sys.version_info < (3, $1))" && return
  echo "benchmark: this needs Python 3.$1 or later; name one in the variable PYTHON" >&2
  exit 2
}

require_python 11

# Help and mistakes are answered before anything is installed.
for argument in "$@"; do
  case $argument in -h | --help) exec "$python" -P -m benchmark "$@" ;; esac
done
"$python" -P -c 'from benchmark.options import parse; parse()' "$@"

case $1 in
  race) install_packages time python3-venv coinor-cbc g++ ;;
  select | median) install_packages time python3-venv ;;
  rebalance) require_python 12 && install_packages time python3-venv ;;
  *)
    install_packages time
    exec "$python" -P -m benchmark "$@"
    ;;
esac
version=$("$python" -c 'import sys; print(sys.implementation.cache_tag)')
venv=${XDG_CACHE_HOME:-$HOME/.cache}/normpack/benchmark-$version
[[ -x $venv/bin/pip ]] || "$python" -m venv "$venv"
"$venv/bin/pip" install --quiet --disable-pip-version-check \
  --requirement "$here/requirements-$1.txt" >&2
exec "$venv/bin/python" -P -m benchmark "$@"
