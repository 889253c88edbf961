#include <doctest/doctest.h>

#include <filesystem>
#include <string>

#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

// A user whose config names the fixture, as libfaulty.so.
struct UserOfFixture : Workspace {
  explicit UserOfFixture(const std::string& fixture) {
    std::filesystem::copy_file(fixture_plugin(fixture), path("libfaulty.so"));
    write("c.yaml", read("c.yaml") + "plugins: [libfaulty.so]\n");
  }

  // The run fails, names the part, and leaves a result that is right without the faulty part.
  void expect_failure(const std::string& settings, const std::string& part,
                      const std::string& fault) const {
    expect("solve c.yaml -o r.json " + settings, 3,
           part + " (" + path("libfaulty.so") + ") " + fault);
    check_contains(read("r.json"), "\"failure\"");
    check_contains(read("r.json"), "\"selected\"");
  }
};

TEST_CASE("a library that cannot be loaded is named with the cause") {
  UserOfFixture("missing_symbol").expect("check c.yaml", 2, "libfaulty.so: cannot load");
  UserOfFixture("missing_symbol").expect("check c.yaml", 2, "symbol: from_another_library()\n");
  UserOfFixture("missing_dependency").expect("check c.yaml", 2, "libfixture_another_library.so");
  UserOfFixture("other_abi")
      .expect("check c.yaml", 2,
              "libfaulty.so: this plugin was built for the C++ library ABI libstdc++-cxx98");
}

TEST_CASE("a factory's fault names the component and its library") {
  const UserOfFixture user("faulty");
  const std::string library = " (" + user.path("libfaulty.so") + ") ";
  user.expect("check c.yaml --set budgets.0.norm=unmade", 2,
              "the norm 'unmade'" + library + "could not be made: no licence");
  user.expect("check c.yaml --set budgets.0.norm=absent", 2, "the norm 'absent'" + library);
}

TEST_CASE("a fault during a run exits 3, and the best verified solution is written") {
  const UserOfFixture user("faulty");
  SUBCASE("an exception") {
    user.expect_failure("--set budgets.0.norm=throws", "the norm 'throws'",
                        "failed: two are too many");
  }
  SUBCASE("a norm's NaN") {
    user.expect_failure("--set budgets.0.norm=nan", "the norm 'nan'", "gave NaN");
  }
  SUBCASE("a reward's NaN") {
    user.expect_failure("--set reward=nan", "the reward 'nan'", "gave NaN");
  }
  SUBCASE("an oracle's infeasible answer") {
    const std::string problem =
        "--set problem.type=independent_set --set 'problem.system={type: uniform, rank: 1}'";
    user.expect_failure(
        problem + " --set 'solver.algorithm={type: threshold_matroid, mwis: takes_all}'",
        "the mwis 'takes_all'", "gave an infeasible answer");
  }
}

TEST_CASE("--no-config-plugins refuses a config that names plugins, before loading them") {
  const UserOfFixture user("missing_symbol");
  for (const std::string command : {"solve", "check", "explain", "schema"}) {
    user.expect(command + " c.yaml --no-config-plugins", 2,
                "the config would run the code in 'libfaulty.so'");
  }
  user.expect("solve c.yaml --no-config-plugins --set 'plugins=[]'", 0, "Reward     12");
}

}  // namespace
}  // namespace normpack::test
