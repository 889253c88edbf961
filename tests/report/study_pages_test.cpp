#include <doctest/doctest.h>

#include <cstdint>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "report/pages.hpp"
#include "report/report.hpp"
#include "support/messages.hpp"

namespace normpack::test {
namespace {

StudyRow run_of(std::string label, double reward, double bound) {
  return {.config = "c.yaml",
          .label = std::move(label),
          .status = reward == bound ? "optimal" : "finished",
          .has_figures = true,
          .reward = reward,
          .upper_bound = bound};
}

StudyRow failed_run(std::string label, std::string why) {
  return {
      .config = "c.yaml", .label = std::move(label), .status = "failed", .failure = std::move(why)};
}

std::string sweep_words(const std::vector<StudyRow>& rows,
                        const std::string& key = "budgets.energy.limit") {
  return words_of(report::sweep_page({"c.yaml", key, std::vector<std::string>(rows.size())}, rows));
}

std::string comparison_words(const std::vector<StudyRow>& rows) {
  return words_of(report::comparison_page({{"c.yaml"}, {"a"}, rows.size()}, rows));
}

// On a config whose best known reward is 100, and whose lowest bound is 110.
StudyRow seed_of(std::uint64_t seed, double reward, bool is_proved) {
  StudyRow row = run_of("greedy", reward, 300);
  row.seed = seed;
  row.guarantee = {.factor = 3, .proved = is_proved};
  row.oracle_calls = 10 * seed;
  row.seconds = static_cast<double>(seed);
  if (reward > 0) {
    row.ratio_to_best = 100 / reward;
    row.observed_ratio = 110 / reward;
  }
  return row;
}

TEST_CASE("a step's gain runs from reward less bound to bound less reward, in numeric order") {
  const std::string words =
      sweep_words({run_of("110", 220, 230), run_of("1e2", 200, 205), run_of("80", 100, 100)});
  check_contains(words, "80 → 100 +25% +100 +5 +100 +105 +100% to +105%");
  check_contains(words, "100 → 110 +10% +20 +2 +15 +30 +7.31% to +15%");
}

TEST_CASE("only a higher limit is known to lose nothing") {
  const std::vector rows{run_of("1", 100, 110), run_of("2", 104, 120)};
  check_contains(sweep_words(rows), "+4 +4 0 +20 0% to +20%");
  check_contains(sweep_words(rows, "budgets.0.norm.p"), "+4 +4 -6 +20 -5.46% to +20%");
  check_contains(sweep_words(rows, "budgets.0.norm.limit"), "+4 +4 -6 +20");
}

TEST_CASE("values that are not all numbers keep their order, and are not joined by a line") {
  const std::vector rows{run_of("9", 7, 7), run_of("max", 5, 5), run_of("2", 6, 6)};
  check_contains(sweep_words(rows), "9 → max -2 -28.6% max → 2 +1");
  CHECK_FALSE(holds(report::sweep_page({}, rows), "<polyline"));
}

TEST_CASE("a reward beyond the limits and an unknown bound promise nothing") {
  StudyRow beyond = run_of("2", 500, 120);
  beyond.violation = 2;
  const std::string words = sweep_words(
      {run_of("1", 100, 100), beyond, run_of("3", 130, std::numeric_limits<double>::max())});
  check_contains(words, "Some solutions may exceed their limits");
  check_contains(words, "+400 +400 0 +20 0% to +20%");
  check_contains(words, "-370 -370 +10 unknown");
  CHECK_FALSE(holds(words, "e+308"));
}

TEST_CASE("a sweep passes over a failed point, and says why") {
  const std::string words =
      sweep_words({run_of("1", 1, 1), failed_run("2", "it broke"), run_of("3", 4, 4)});
  check_contains(words, "1 → 3 +200% +3 +1.5 +300%");
  check_contains(words, "2 failed it broke 1");
  check_contains(sweep_words({failed_run("2", "it broke")}), "No point has a result");
}

TEST_CASE("a long step has no exponent, and its gain is given for each unit") {
  const std::string words = sweep_words({run_of("2", 1000, 1000), run_of("4000", 8996, 8996)});
  check_contains(words, "2 → 4,000 +199,900% +7,996 +2 +800%");
  check_contains(words, "moves with the limit on energy");
  check_contains(words, "Each solution is proved optimal");
}

TEST_CASE("a sweep with no proof of optimality says how near its points are") {
  std::vector rows{run_of("1", 996, 1000), run_of("2", 1999, 2000)};
  rows[0].gap = 0.00401;
  check_contains(sweep_words(rows), "Distance from the best possible at most 0.41%");
  CHECK_FALSE(holds(sweep_words(rows), "0 of 2"));
}

TEST_CASE("a study that was cut short says so") {
  check_contains(words_of(report::sweep_page({"c.yaml", "k", {"1", "2"}}, {})), "0 of the 2 runs");
  check_contains(words_of(report::comparison_page({{"c", "d"}, {"a"}, 3}, {seed_of(1, 9, true)})),
                 "1 of the 6 runs");
}

TEST_CASE("a comparison shows the worst ratio, the proofs and the spread, less failed runs") {
  StudyRow failed = seed_of(4, 1, false);
  failed.status = "failed";
  failed.failure = "it broke";
  const std::string words = comparison_words(
      {seed_of(1, 100, true), seed_of(2, 60, false), seed_of(3, 80, true), failed});
  check_contains(words,
                 "greedy 3 finished, 1 failed 1.6666 to 1.8334 3 proved in 2 of 3 80 60 to 100 "
                 "2.000 s 1.000 s to 3.000 s 20 10 to 30");
  check_contains(words, "greedy c.yaml failed it broke 1");
}

TEST_CASE("a run that earns nothing leaves no worst ratio, and a violation is marked") {
  check_contains(comparison_words({seed_of(1, 100, false), seed_of(2, 0, false)}),
                 "none reward 0 in 1 run 3 not proved");
  StudyRow beyond = seed_of(1, 200, true);
  beyond.violation = 1.5;
  check_contains(comparison_words({beyond}), "limits × 1.5 0.5 to 0.55 3 proved");
  check_contains(comparison_words({beyond}), "not comparable");
}

TEST_CASE("no text of a study becomes markup") {
  const std::string name = "</script><i x='";
  StudyRow row = run_of(name, 1, 2);
  row.config = row.status = row.found_at = name;
  for (const std::string& label : {name, std::string("1")}) {
    row.label = label;
    const std::vector rows{row, row, failed_run(name, name)};
    CHECK_FALSE(holds(report::sweep_page({name, name, {name}}, rows), "<i x"));
    CHECK_FALSE(holds(report::comparison_page({{name}, {name}, 1}, rows), "<i x"));
  }
}

}  // namespace
}  // namespace normpack::test
