#include <doctest/doctest.h>
#include <fmt/core.h>

#include <ctime>
#include <string>
#include <vector>

#include "normpack/config.hpp"
#include "support/instances.hpp"

namespace normpack::test {
namespace {

// Each of the first items conflicts with all the later ones, so they hold all the work.
NamedTables dense_conflicts() {
  constexpr int hubs = 250;
  constexpr int items = 2750;
  std::vector<Table::Column> pairs{{"a"}, {"b"}};
  for (int a = 1; a <= hubs; ++a) {
    for (int b = hubs + 1; b <= items; ++b) {
      pairs[0].texts.push_back(std::to_string(a));
      pairs[1].texts.push_back(std::to_string(b));
    }
  }
  const std::vector<double> ones(items, 1);
  return {{"items", Table::of({{"size", ones}, {"reward", ones}})}, {"pairs", Table::of(pairs)}};
}

TEST_CASE("the time limit stops the search for cliques among the conflicts of a few items") {
  Registry own = registry();
  const RunControl control;
  ConfigOptions options;
  options.tables = dense_conflicts();
  options.control = &control;
  const Value config = parse_yaml(
      "problem: {type: independent_set, items: items, system: {type: conflicts, pairs: pairs}}\n"
      "budgets: [{norm: max, limit: 1}]");
  // Processor time, which a busy machine can only shorten under a limit.
  const auto seconds_to_read = [&](const std::string& limit) {
    options.overrides = {"solver.time_limit=" + limit};
    const std::clock_t start = std::clock();
    try {
      static_cast<void>(make_config(own, config, options));
    } catch (const RunError&) {
      CHECK(limit != "inf");
    }
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  };
  constexpr double grace = 0.2;
  const double whole = seconds_to_read("inf");
  CHECK(seconds_to_read(fmt::format("{}", whole / 8)) < grace + (whole / 2));
}

}  // namespace
}  // namespace normpack::test
