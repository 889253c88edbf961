#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>

#include "reading.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

constexpr std::size_t agents = 2;
constexpr std::size_t jobs = 4;

struct TinyGap {
  std::array<double, agents * jobs> values{};
  std::array<double, agents * jobs> sizes{};
  std::array<double, agents> capacities{};
  std::string text = "2 4\n";

  explicit TinyGap(unsigned seed) {
    RandomSource random(seed);
    const auto draw = [&](double& number, std::size_t highest) {
      number = random.integer(0, highest);
      text += std::to_string(static_cast<int>(number)) + (random.one_in(3) ? "\n" : " ");
    };
    for (double& value : values) draw(value, 40);
    for (double& size : sizes) draw(size, 6);
    for (double& capacity : capacities) draw(capacity, 11);
  }

  // Of the value times the sign, over the ways to place every job.
  [[nodiscard]] std::optional<double> highest_total(double sign) const {
    std::optional<double> best;
    for (unsigned choice = 0; choice < 1U << jobs; ++choice) {
      std::array<double, agents> room = capacities;
      double total = 0;
      for (std::size_t job = 0; job < jobs; ++job) {
        const std::size_t agent = (choice >> job) & 1U;
        room[agent] -= sizes[(agent * jobs) + job];
        total += sign * values[(agent * jobs) + job];
      }
      if (std::ranges::min(room) >= 0) best = std::max(best.value_or(total), total);
    }
    return best;
  }

  [[nodiscard]] double bonus() const {
    double most = 0;
    for (std::size_t job = 0; job < jobs; ++job) most += std::max(values[job], values[jobs + job]);
    return std::pow(10, std::to_string(static_cast<int>(most)).size());
  }
};

TEST_CASE("the optimum places every job if any solution does, at the best profit or cost") {
  unsigned complete = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    const TinyGap gap(seed);
    CAPTURE(gap.text);
    const bool has_costs = seed % 2 == 0;
    const double reward = optimum_of(
        read_as(has_costs ? "orlib_gap, objective: min_cost" : "orlib_gap, objective: max_profit",
                gap.text));
    if (const std::optional<double> total = gap.highest_total(has_costs ? -1 : 1)) {
      CHECK(reward == (jobs * gap.bonus()) + *total);
      ++complete;
    } else {
      CHECK(reward < (has_costs ? ((jobs - 1) * gap.bonus()) + 1 : jobs * gap.bonus()));
    }
  }
  CHECK(complete > 20);
  CHECK(complete < 90);
}

TEST_CASE("instances are counted, the bonus can be set, and the largest capacity is exact") {
  const std::string two = " 2\n 1 1\n 3\n 1\n 1\n 1 2\n 4 5\n 2 2\n 3";
  CHECK(optimum_of(read_as("orlib_gap, objective: max_profit, instance: 1", two)) == 13);
  CHECK(optimum_of(read_as("orlib_gap, objective: max_profit, instance: 2, bonus: 0", two)) == 5);
  check_unreadable("orlib_gap, objective: max_profit", two, "expected a number from 1 to 2");
  check_unreadable("orlib_gap, objective: min_cost, instance: 2, bonus: 5", two,
                   "problem.bonus: found 5, expected more than the highest cost, 5");

  const std::string profits = "orlib_gap, objective: max_profit, bonus: 0";
  CHECK(optimum_of(read_as(profits, "1 2 4 5 999999999999 1 1000000000000")) == 9);
  CHECK(optimum_of(read_as(profits, "1 2 4 5 999999999999 2 1000000000000")) == 5);
  CHECK(optimum_of(read_as(profits, "1 1 4 2 1")) == 0);
}

TEST_CASE("a faulty assignment file is refused at its line") {
  const auto check = [](const std::string& text, const std::string& message) {
    check_unreadable("orlib_gap, objective: min_cost", text, "data.txt:" + message);
  };
  check("1 2\n4 5\n2", "3: found the end of the file, expected a size for agent 1 of 1 and job 2");
  check("1 1\n4\n2\n", "3: found the end of the file, expected the capacity of agent 1");
  check("2\n1 1 4 2 3\n",
        "2: found the end of the file, expected the number of agents of instance 2");
  check("1 1 4 2 3\n7", "2: found '7', expected the end of the file");
  check("4294967296 4294967296\n1", "2: found the end of the file, expected a profit or cost");
  check("0 3", "1: found '0', expected the number of instances or of agents: at least 1");
  check("1 1\n4.5 2 3", "2: found '4.5', expected a profit or cost: a whole number");
  check("1 1 4 2\n1000000000001", "2: found '1000000000001', expected a capacity of at most");
  check_unreadable("orlib_gap", "1 1 4 2 3", "the key 'objective'");
}

}  // namespace
}  // namespace normpack::test
