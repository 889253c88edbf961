#include <doctest/doctest.h>

#include <stdexcept>

#include "faults.hpp"
#include "normpack/rule.hpp"

// NOLINTBEGIN(misc-multiple-inheritance): it is an interface with a fault mixed in
namespace normpack::test {
namespace {

// At most two items.
struct FaultyRule : Rule, WithFault {
  FaultyRule(const std::string& name, const Arguments& arguments)
      : WithFault(name, arguments), items(arguments.problem().ids.size()) {}

  [[nodiscard]] RuleRows rows() const override {
    if (has("rows throw")) throw std::runtime_error("no rows");
    RuleRow row{"count", {}, {.highest = 2.0 + slip("loose") - slip("tight")}};
    for (Index item = 0; item < items + slip("item"); ++item) row.terms.push_back({item});
    return {{row}};
  }
  [[nodiscard]] std::vector<std::string> faults(const Solution& solution) const override {
    if (solution.items.size() <= 2) return {};
    if (has("test throws")) throw std::runtime_error("no test");
    return {"too many"};
  }

  std::size_t items;
};

TEST_CASE("a faulty rule is caught") {
  check_faults<Rule, FaultyRule>({{"loose", "every row holds"},
                                  {"tight", "the row 'count' is out of range"},
                                  {"item", "its rows suit the problem"},
                                  {"rows throw", "no rows"},
                                  {"test throws", "no test"}});
}

TEST_CASE("the host names a faulty rule before anything rests on it") {
  const Problem problem = knapsack({1, 1, 1}, {1, 1, 1}, {{"sum", 9}});
  const auto failure_of = [&](const std::string& fault, const Solution& solution) -> std::string {
    Registry own = registry();
    own.add<Rule>({.name = "suspect", .help = ""}, [&](const Arguments& arguments) {
      return std::make_shared<FaultyRule>(fault, arguments);
    });
    try {
      (void)own.make<Rule>(parse_yaml("suspect"), {.problem = &problem})->faults(solution);
    } catch (const std::exception& error) {
      check_contains(error.what(), "the rule 'suspect'");
      return error.what();
    }
    return "";
  };
  CHECK(failure_of("none", {{0, 1, 2}}).empty());
  check_contains(failure_of("loose", {{0, 1, 2}}), "refuses a solution that satisfies its rows");
  check_contains(failure_of("tight", {{0, 1}}), "accepts a solution that breaks its rows");
  check_contains(failure_of("item", {}), "unknown item");
  check_contains(failure_of("rows throw", {}), "no rows");
  check_contains(failure_of("test throws", {{0, 1, 2}}), "no test");
}

}  // namespace
}  // namespace normpack::test
// NOLINTEND(misc-multiple-inheritance)
