#include <doctest/doctest.h>

#include <filesystem>
#include <string>

#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

namespace fs = std::filesystem;

TEST_CASE("without the norms plugin sum is unknown, and the message says where it was sought") {
  Workspace user;
  fs::create_directory(user.path("copy"));
  for (const std::string name : {"/normpack", "/libnormpack.so.1", "/plugins"}) {
    fs::copy(build_folder() + name, user.path("copy" + name), fs::copy_options::recursive);
  }
  user.program = "copy/normpack";
  user.expect("solve c.yaml", 0, "Reward     12");

  // Only a run that needs COIN-OR loads it.
  REQUIRE(fs::remove_all(user.path("copy/plugins/engines")) > 0);
  user.expect("solve c.yaml", 0, "optimal");
  user.expect("solve c.yaml --set solver.algorithm=milp", 3, "cannot load COIN-OR");
  fs::remove(user.path("copy/plugins/libnormpack_highs.so"));
  user.expect("solve c.yaml --set 'solver.algorithm={type: milp, solver: highs}'", 2,
              "'highs' comes with an optional plugin");

  REQUIRE(fs::remove(user.path("copy/plugins/libnormpack_norms.so")));
  user.expect("solve c.yaml", 2, "c.yaml:3: budgets.0.norm: unknown norm 'sum'");
  user.expect("solve c.yaml", 2, "Plugins were sought in " + user.path("copy/plugins"));
}

TEST_CASE("a stranger's norm works through plugins:, and only when asked for") {
  const Workspace user;
  user.add_third_party();
  const std::string solve = "solve c.yaml --set 'budgets.0={norm: twice_max, limit: 8}'";
  user.expect(solve, 0, "Reward     5");
  user.expect(solve + " --set 'plugins=[., libmine.so]'", 0, "Reward     5");
  user.expect(solve + " --set 'plugins=[]'", 2, "unknown norm 'twice_max'");
}

TEST_CASE("NORMPACK_PLUGIN_PATH adds plugins, and an empty entry is not the working folder") {
  Workspace user;
  user.add_third_party();
  const std::string command = user.program;
  user.program = "NORMPACK_PLUGIN_PATH=missing:. " + command;
  user.expect("list twice_max", 0, "library: " + user.path("libmine.so"));
  user.program = "NORMPACK_PLUGIN_PATH=missing:: " + command;
  user.expect("list twice_max", 2, "missing (which does not exist)");
}

TEST_CASE("a library of another API version is refused before any of its code runs") {
  const Workspace user;
  fs::copy_file(fixture_plugin("other_version"), user.path("libnew.so"));
  user.expect("solve c.yaml --set 'plugins=[libnew.so]'", 2,
              "libnew.so: this plugin was built for API version 1000, expected version");
}

TEST_CASE("other faulty libraries are named") {
  const Workspace user;
  user.add_third_party();
  user.expect("check c.yaml --set plugins.1=items.csv", 2, "items.csv: this is not a normpack");

  user.write("libtwin.so", user.read("libmine.so"));
  user.expect("check c.yaml --set plugins.1=libtwin.so", 2,
              "libtwin.so: the norm 'twice_max' exists already (" + user.path("libmine.so"));

  user.write("libdamaged.so", "not ELF" + user.read("libmine.so"));
  user.expect("check c.yaml --set plugins.1=libdamaged.so", 2, "libdamaged.so: cannot load");
}

}  // namespace
}  // namespace normpack::test
