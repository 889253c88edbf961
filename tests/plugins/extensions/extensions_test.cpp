#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include "normpack/oracles/extension.hpp"
#include "support/instances.hpp"
#include "support/messages.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

using Items = std::vector<Index>;

bool allows(const Problem& problem, const Items& items) {
  return !problem.system || problem.system->is_independent(items);
}

Items joined(Items items, const Items& more) {
  items.insert(items.end(), more.begin(), more.end());
  return items;
}

std::vector<Items> independent_subsets(const Problem& problem, const Items& items) {
  std::vector<Items> found = {{}};
  for (const Index item : items) {
    for (std::size_t known = found.size(); known-- > 0;) {
      Items larger = joined(found[known], {item});
      if (allows(problem, larger)) found.push_back(std::move(larger));
    }
  }
  return found;
}

// An item's cost is its place among those offered. Dearest first.
std::vector<std::ptrdiff_t> costs_of(const Items& items, const Items& offered) {
  std::vector<std::ptrdiff_t> costs;
  for (const Index item : items)
    costs.push_back(std::ranges::find(offered, item) - offered.begin());
  std::ranges::sort(costs, std::greater{});
  return costs;
}

void check_three_properties(const Problem& problem, const ExtensionOracle& oracle, unsigned seed) {
  std::mt19937 random(seed);
  Items chosen;
  Items offered;
  for (Index item = 0; item < problem.sizes.size(); ++item) {
    if (random() % 7 == 0 && allows(problem, joined(chosen, {item}))) {
      chosen.push_back(item);
    } else if (random() % 8 != 0) {
      offered.insert(offered.begin() + static_cast<int>(random() % (offered.size() + 1)), item);
    }
  }
  std::size_t true_rank = 0;
  for (const Items& set : independent_subsets(problem, joined(chosen, offered))) {
    true_rank = std::max(true_rank, set.size());
  }
  const std::vector<Items> rivals = independent_subsets(problem, offered);

  for (std::size_t rank = 0; rank <= true_rank; ++rank) {
    const Items added =
        oracle.extend({.chosen = chosen, .offered = offered, .rank = rank, .stop = {}});
    CHECK(allows(problem, joined(chosen, added)));
    CHECK(oracle.factor().constant * static_cast<double>(chosen.size() + added.size()) >=
          static_cast<double>(rank));
    const auto costs = costs_of(added, offered);
    CHECK(std::ranges::all_of(rivals, [&](const Items& rival) {
      const auto others = costs_of(rival, offered);
      return rival.size() + chosen.size() < rank ||
             (costs.size() <= others.size() &&
              std::equal(costs.begin(), costs.end(), others.begin(), std::less_equal{}));
    }));
  }

  // On a wrong guess it stops when the items run out.
  const Items all = joined(
      chosen, oracle.extend({.chosen = chosen, .offered = offered, .rank = 10'000, .stop = {}}));
  CHECK(allows(problem, all));
  for (const Index item : offered) {
    CHECK((std::ranges::count(all, item) == 1 || !allows(problem, joined(all, {item}))));
  }
}

std::shared_ptr<const ExtensionOracle> extension(const Problem& problem, const std::string& name) {
  return registry().make<ExtensionOracle>(parse_yaml(name), {.problem = &problem});
}

TEST_CASE("the greedy extension has the three properties on every system, with factor k + 1") {
  for (unsigned seed = 0; seed < 600; ++seed) {
    const Instance instance = small_system_instance(seed, {});
    INFO(instance.description, " with seed ", seed);
    const auto oracle = extension(instance.problem, "greedy");
    CHECK(oracle->factor().constant == static_cast<double>(instance.problem.system->k() + 1));
    check_three_properties(instance.problem, *oracle, seed);
  }
}

TEST_CASE("both extensions have the three properties with no system") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Problem problem = small_instance(seed, {.most_items = 8}).problem;
    CHECK(extension(problem, "free")->factor().constant == 1);
    check_three_properties(problem, *extension(problem, "free"), seed);
    check_three_properties(problem, *extension(problem, "greedy"), seed);
  }
}

TEST_CASE("the free extension refuses a system") {
  const Problem problem = small_system_instance(0, {}).problem;
  check_contains(input_error_of([&] { extension(problem, "free"); }),
                 "no independence system. These can: greedy");
}

}  // namespace
}  // namespace normpack::test
