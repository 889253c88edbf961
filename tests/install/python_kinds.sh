#!/usr/bin/env bash
# For every kind that Python can provide: generate a plugin with a moved install, test it and use it.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"

install_and_move
unset PYTHONPATH

succeeds readelf --dynamic "$prefix/$LIBDIR"/normpack/plugins/loaders/py/*.so "$normpack"
[[ $output != *"[libpython"* ]] || fail "a libpython is linked"

for kind in algorithm lp_solver milp_solver problem; do
  expect 2 "the kind '$kind' cannot be written in Python" \
    "$normpack" new-plugin x --kind "$kind" --language python
done
kinds=${output##*those that can are }

try_kind() {
  local kind=$1 name=own_$1
  echo "$kind"
  expect 0 "Wrote the $kind '$name'" "$normpack" new-plugin "$name" --kind "$kind" --language python
  expect 0 "1 passed, 0 failed" "$normpack" test-plugin "$name/plugin.py"
  succeeds "$normpack" solve "$name/example.yaml" --output "$name/result.json"
  grep -qE '^ *"reward": [1-9]' "$name/result.json" || fail "the $kind's example earns nothing"
  expect 0 "is right" "$normpack" check "$name/example.yaml" "$name/result.json"

  # A fault in its main method shows that the example calls it, and does not merely name it.
  sed -i -E '/^def register/i\
for method in "value at is_independent faults step solve extend balance maximise read".split():\
    for part in [one for one in globals().values() if isinstance(one, type) and method in vars(one)]:\
        setattr(part, method, lambda *given: 1 / 0)' "$name/plugin.py"
  output=$("$normpack" solve "$name/example.yaml" 2>&1) || true
  [[ $output == *"'$name'"*plugin.py:*ZeroDivisionError* ]] ||
    fail "the example never calls the $kind:"$'\n'"$output"
}

# shellcheck disable=SC2086 # one word for each kind
side_by_side try_kind ${kinds//,/}

rm -r "$prefix/$LIBDIR/normpack/plugins/loaders"
expect 2 "-DNORMPACK_PYTHON=ON" "$normpack" solve own_norm/example.yaml
