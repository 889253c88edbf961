#include <doctest/doctest.h>

#include "normpack/oracles/extension.hpp"
#include "support/instances.hpp"
#include "support/messages.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

std::shared_ptr<const ExtensionOracle> extension(const Problem& problem, const std::string& name) {
  return registry().make<ExtensionOracle>(parse_yaml(name), {.problem = &problem});
}

TEST_CASE("the greedy extension declares k + 1, and the free one 1") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    const Problem problem = small_system_instance(seed, {}).problem;
    CHECK(extension(problem, "greedy")->factor().constant ==
          static_cast<double>(problem.system->k() + 1));
  }
  CHECK(extension(knapsack({1}, {1}, {{"sum", 1}}), "free")->factor().constant == 1);
}

TEST_CASE("the free extension refuses a system") {
  const Problem problem = small_system_instance(0, {}).problem;
  check_contains(input_error_of([&] { extension(problem, "free"); }),
                 "no independence system. These can: greedy");
}

}  // namespace
}  // namespace normpack::test
