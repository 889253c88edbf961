#!/usr/bin/env bash
# Tests the package in build/ with libraries from PyPI, which Debian lacks or has in older versions.
set -euo pipefail
cd -P "$(dirname "$0")/../../.."

venv=${XDG_CACHE_HOME:-$HOME/.cache}/normpack/python-libraries
python=$(sed -n 's/^_Python_EXECUTABLE:INTERNAL=//p' build/CMakeCache.txt)
[[ -x $venv/bin/pip ]] || "$python" -m venv "$venv"
"$venv/bin/pip" install --quiet --only-binary :all: \
  numpy==2.4.6 pandas==3.1.2 polars==2.2.0 pyarrow==27.0.0 pytest scipy

NORMPACK_TEST_ALL_LIBRARIES=1 PYTHONPATH=build/python NORMPACK=$PWD/build/normpack \
  "$venv/bin/python" -B -m pytest -q -p no:cacheprovider tests/tools/python/{files,solve,studies,tables}_test.py
