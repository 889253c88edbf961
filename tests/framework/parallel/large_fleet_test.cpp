#include <doctest/doctest.h>

#include "normpack/config.hpp"
#include "support/instances.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

// Enough pairs that the threads share the first node, and annealing works in visits.
Result solve_large_fleet(const std::string& threads) {
  RandomSource random(1);
  std::vector<Table::Column> columns{{"job"}, {"machine"}, {"size"}, {"reward"}};
  for (int job = 0; job < 5000; ++job) {
    for (int place = 0; place < 10; ++place) {
      const double size = random.integer(10, 100);
      columns[0].numbers.push_back(job);
      columns[1].numbers.push_back((10 * place) + random.integer(0, 9));
      columns[2].numbers.push_back(size);
      columns[3].numbers.push_back(size + random.integer(0, 30));
    }
  }
  Registry own(registry());
  const Config config = make_config(
      own,
      parse_yaml("{problem: {type: assignment, options: pairs}, budgets: [{norm: {type: top, "
                 "count: 10}, limit: 15000}], solver: {time_limit: inf, gap: 0.02, threads: " +
                 threads + "}}"),
      {.tables = {{"pairs", Table::of(columns)}}});
  Result result = solve(config);
  CHECK(faults_of(*config.problem, result.solution).empty());
  CHECK(result.status == Status::within_gap);
  return result;
}

TEST_CASE("on a large fleet, one thread and two bound each other's solutions") {
  const Result alone = solve_large_fleet("1");
  const Result together = solve_large_fleet("2");
  CHECK(alone.reward <= together.upper_bound);
  CHECK(together.reward <= alone.upper_bound);
}

}  // namespace
}  // namespace normpack::test
