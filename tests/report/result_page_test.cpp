#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>

#include "report/numbers.hpp"
#include "report/pages.hpp"
#include "report/report.hpp"
#include "report/wording.hpp"
#include "report/words.hpp"
#include "support/messages.hpp"

namespace normpack::test {
namespace {

// Answers only yes or no.
struct TotalOfTwo : Norm {
  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return (entries.empty() ? 0 : entries[0]) + (entries.size() < 2 ? 0 : entries[1]) <= limit;
  }
};

struct Throwing : Norm {
  [[nodiscard]] bool within(Entries /*entries*/, double /*limit*/) const override {
    throw std::runtime_error("no");
  }
};

struct Count : Reward {
  [[nodiscard]] double value(std::span<const Index> items) const override {
    return static_cast<double>(items.size());
  }
};

// Three of four items are taken, against a bound of 4.
struct Solved {
  Solved() {
    problem->ids = {"a", "b", "c", "d"};
    problem->sizes = {8, 2, 1, 9};
    problem->reward = std::make_shared<Count>();
    problem->budgets = {{"pair", std::make_shared<TotalOfTwo>(), 10.5}};
    result.solution.items = {0, 1, 2};
    result.reward = 3;
    result.upper_bound = 4;
    result.gap = 0.25;
    result.budgets = {{.name = "pair", .used = 10, .limit = 10.5}};
    result.progress = {{0, 3, 4}};
  }

  [[nodiscard]] std::string page() const {
    return report::result_page({.problem = problem, .algorithm = {}, .options = {}}, result);
  }
  [[nodiscard]] std::string words() const { return words_of(page()); }

  std::shared_ptr<Problem> problem = std::make_shared<Problem>();
  Result result;
};

TEST_CASE_FIXTURE(Solved, "the certificate claims only what was proved") {
  check_contains(words(), "earns more than 4, so at most 1 more is possible");
  CHECK_FALSE(holds(words(), "optimal"));
  CHECK_FALSE(holds(words(), "guarantee"));
  result.guarantee = {.factor = 1.1, .proved = false};
  result.notes = {"memory ran <out>"};
  check_contains(words(), "guarantee is not proved in this run");
  check_contains(words(), "Note: memory ran &#60;out&#62;");
  result.guarantee = {.factor = 2, .proved = true};
  check_contains(
      words(),
      "is proved by its own bound: the best solution within the limits earns at most 2 times");
}

TEST_CASE_FIXTURE(Solved, "a bicriteria solution is never said to keep its budgets") {
  check_contains(words(), "keeps within every budget");
  result.violation = 2;
  CHECK_FALSE(holds(words(), "keeps within"));
  CHECK_FALSE(holds(words(), "exceeds"));
  result.budgets[0].limit = 8;
  check_contains(words(), "Reward 3, by exceeding a limit");
  check_contains(words(), "may use 2 times each limit");
  check_contains(words(), "pair over the limit on the size of each chosen item 10 8 125.0%");
}

TEST_CASE_FIXTURE(Solved, "an empty solution with no bound and no value shows no false number") {
  result.solution = {};
  result.reward = 0;
  result.upper_bound = std::numeric_limits<double>::max();
  result.progress = {{0, 0, result.upper_bound}};
  result.budgets[0].used = std::nan("");
  check_contains(words(), "takes nothing. No bound is known");
  check_contains(words(), "Bound unknown Gap unknown");
  check_contains(words(), "chosen item unknown 10.5 -");
  CHECK_FALSE(holds(page(), "nan"));
  CHECK_FALSE(holds(words(), "e+308"));
}

TEST_CASE_FIXTURE(Solved, "a budget's lines come from its yes/no test") {
  // The chart is 12 high, from the top: 10.5 is allowed first, and then 5.25.
  check_contains(page(), "points='0,124 333,124 333,562 667,562 667,562 1000,562 1000,562 '");
  // This one is 108% high: 8, 10 and 10 of 10.5.
  check_contains(page(), "points='167,295 500,118 833,118 '");
  problem->budgets[0].norm = std::make_shared<Throwing>();
  check_contains(words(), "pair is not drawn, since its norm failed");
}

TEST_CASE_FIXTURE(Solved, "no name becomes markup, and the page is UTF-8") {
  const std::string name = "</script><i x='\"'>\n\xff";
  problem->ids[0] = problem->budgets[0].name = result.budgets[0].name = name;
  result.failure = name;
  result.guess = {name, name};
  auto fleet = std::make_shared<Fleet>();
  fleet->machines.resize(20, {.id = name});
  fleet->job_ids = problem->ids;
  fleet->takes_any_job = true;
  fleet->job_word = fleet->machine_word = name;
  problem->fleet = fleet;
  result.solution.machines = {0, 1, 19};
  CHECK_FALSE(holds(page(), "<i x"));
  CHECK_FALSE(holds(page(), "\xff"));
  const Value text = Value::scalar(name);
  Value words;
  Value units;
  for (const char* key : {"job", "machine", "reward"}) words.set(key, text);
  for (const std::string& key : std::vector<std::string>{"reward", "size", name})
    units.set(key, text);
  Value section;
  section.set("title", text);
  section.set("words", words);
  section.set("units", units);
  Config config{.problem = problem, .algorithm = {}, .options = {}};
  config.resolved.set("report", section);
  CHECK_FALSE(holds(report::result_page(config, result), "<i x"));
  check_contains(page(), R"(&#60;/script&#62;&#60;i x=&#39;&#34;&#39;&#62;\u000a\xff)");
}

TEST_CASE_FIXTURE(Solved, "a page of 100,000 rows holds little more than their cells") {
  for (Index item = 4; item < 100'000; ++item) {
    problem->ids.push_back("item" + std::to_string(item));
    problem->sizes.push_back(1);
    result.progress.push_back({item * 1e-5, 3, 4});
    if (item % 2 == 0) result.solution.items.push_back(item);
  }
  result.seconds = 1;
  const std::string large = page();
  CHECK(large.size() < 1'500'000);
  CHECK(holds(large, "|item99999\""));
}

TEST_CASE("numbers have separators and few digits, but stay on their side of a limit") {
  CHECK(report::amount(-1234567) == "-1,234,567");
  CHECK(report::amount(3997.5) == "3,997.50");
  CHECK(report::amount(999.999) == "1,000");
  CHECK(report::amount(214.511072) == "214.51");
  CHECK(report::amount(0.000012345678) == "0.00001235");
  CHECK(report::amount(-0.0) == "0");
  CHECK(report::amount(1e300) == "1e+300");
  CHECK(report::amount_beside(215.0004, 215) == "215.0004");
  CHECK(report::amount_beside(214.9996, 215) == "214.9996");
  CHECK(report::amount_beside(0.1 + 0.2, 0.3) == "0.3");
  CHECK(report::in_full(report::amount_above(214.511)) == "214.52");
  CHECK(report::in_full(report::amount_above(-214.519)) == "-214.51");
  CHECK(report::in_full(report::amount_above(0.1 + 0.2)) == "0.3");
  CHECK(report::percentage(1999) == "199,900%");
  CHECK(report::gap_at_most(1e-9) == "0.001%");
}

TEST_CASE("a currency sign goes before its number, and a noun gets its plural") {
  CHECK(report::with_unit("-1,200", "€") == "-€1,200");
  CHECK(report::with_unit("40", "k€") == "40 k€");
  CHECK(report::with_unit("unknown", "$") == "unknown");
  CHECK(report::plural("survey") == "surveys");
  CHECK(report::plural("lorry") == "lorries");
  CHECK(report::plural("branch") == "branches");
}

TEST_CASE("the ends of a range are rounded outwards") {
  CHECK(report::figure(report::rounded_down(1.23456, 3)) == "1.23");
  CHECK(report::figure(report::rounded_up(1.23001, 3)) == "1.24");
  CHECK(report::figure(report::rounded_down(-1.23001, 3)) == "-1.24");
  CHECK(report::figure(report::rounded_up(1234567, 3)) == "1234567");
  CHECK(report::figure(report::rounded_up(0.1 + 0.2, 3)) == "0.3");
  CHECK(report::figure(report::rounded_up(0, 3)) == "0");
}

}  // namespace
}  // namespace normpack::test
