#!/usr/bin/env bash
# What a user of the wheel does. wheel.sh runs it inside its root.
# shellcheck source=/dev/null
source /root/common.sh

get() {
  DEBIAN_FRONTEND=noninteractive succeeds apt-get install --yes --no-install-recommends "$@"
}

echo "With only Python"
succeeds apt-get update
get python3-venv
succeeds python3 -m venv "the venv"
PATH="$PWD/the venv/bin:$PATH"
succeeds pip install --no-index --only-binary :all: --find-links /root/dist normpack
package=$(python -c 'import normpack; print(normpack.__path__[0])')

succeeds normpack example servers servers
expect 0 "Reward     849" normpack solve servers/config.yaml --report report.html
grep -q '<svg' report.html || fail "the report has no chart"
expect 0 "Reward     849" normpack solve servers/config.yaml --set solver.algorithm=milp \
  --set solver.time_limit=120
succeeds normpack solve servers/config.yaml --output plan.xlsx
expect 0 "is right" normpack check servers/config.yaml plan.xlsx
expect 2 "unknown norm" normpack solve servers/config.yaml --set budgets.0.norm=nothing
for config in "$package"/share/normpack/examples/*/*.yaml; do
  succeeds normpack solve "$config" --set solver.time_limit=0.3 --output result.json
  expect 0 "is right" normpack check "$config" result.json
done
expect 0 "849" python -c 'import normpack; print(normpack.solve("servers/config.yaml").reward)'
expect 1 "InputError" python -c 'import normpack; normpack.solve({"problem": {}})'

while IFS= read -r binary; do
  output=$(ldd "$binary")
  # Each library is in the wheel, or else a C or C++ runtime or zlib.
  expect 1 "" grep -vE '=> .*(the venv/|/lib(c|m|dl|rt|pthread|z|gcc_s|stdc\+\+)\.so)' \
    < <(grep '=>' <<<"$output")
done < <(find "$package" -type f \( -name '*.so*' -o -name normpack \))
expect 1 "" grep -E 'stdc\+\+|gcc_s|libz-|mpi|readline|glpk' < <(find "$package"{,.libs} -name 'lib*.so*' -printf '%f\n')
succeeds ls "$package"-*.dist-info/licenses/{LICENSE,bundled/coin-or-cbc/LICENSE}

echo "A plugin in Python"
succeeds normpack new-plugin scripted --kind norm --language python
succeeds python -c 'import normpack; normpack.solve("scripted/example.yaml")'
get "libpython$(python -c 'import sys; print("%d.%d" % sys.version_info[:2])')"
succeeds normpack solve scripted/example.yaml

echo "With a compiler"
get g++ make cmake
succeeds normpack new-plugin compiled --kind norm
build_project compiled
succeeds ctest --test-dir compiled/build --output-on-failure
succeeds python -c 'import normpack; normpack.solve("compiled/example.yaml")'

# Status 2 shows that the library knew the plugin's exception by its type.
echo '#include "normpack/normpack.hpp"
#include "normpack/plugin.hpp"
NORMPACK_PLUGIN(registry) {
  registry.add<normpack::Norm>({.name = "refusing", .help = "throws"},
      [](const normpack::Arguments&) -> std::shared_ptr<normpack::Norm> {
        throw normpack::InputError("the plugin refuses");
      });
}' >compiled/plugin.cpp
build_project compiled
expect 2 "the plugin refuses" env NORMPACK_PLUGIN_PATH=compiled/build/plugins \
  normpack solve servers/config.yaml --set budgets.0.norm=refusing

echo '#include "normpack/normpack.hpp"
int main() {
  normpack::Registry registry;
  registry.load_standard_plugins();
  try {
    static_cast<void>(normpack::load_config(registry, "absent.yaml", {}));
  } catch (const normpack::InputError&) {
    return 0;
  }
  return 1;
}' >program.cpp
succeeds g++ -std=c++20 program.cpp -I"$package/include" -L"$package/lib" -lnormpack \
  -Wl,-rpath,"$package/lib"
succeeds ./a.out

echo "The sdist, without its libraries"
succeeds tar -xf /root/dist/normpack-*.tar.gz
expect 1 "sudo apt install pkg-config libboost-dev" cmake -S normpack-*/ -B build
