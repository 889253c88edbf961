#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <string>

#include "reading.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

// Five items and three constraints, with each list as a file has it.
struct TinyMknap {
  std::array<double, 5> profits{};
  std::array<double, 15> weights{};
  std::array<double, 3> capacities{};
  std::string profit_text;
  std::string weight_text;
  std::string capacity_text;

  explicit TinyMknap(unsigned seed) {
    RandomSource random(seed);
    const auto draw = [&](auto& numbers, std::size_t highest, std::string& text) {
      for (double& number : numbers) {
        number = random.integer(0, highest);
        text += std::to_string(static_cast<int>(number)) + (random.one_in(3) ? "\n" : " ");
      }
    };
    draw(profits, 40, profit_text);
    draw(weights, 6, weight_text);
    draw(capacities, 16, capacity_text);
  }

  [[nodiscard]] double optimum() const {
    double best = 0;
    for (unsigned set = 0; set < 1U << profits.size(); ++set) {
      std::array<double, 3> room = capacities;
      double total = 0;
      for (std::size_t item = 0; item < profits.size(); ++item) {
        if ((set >> item & 1U) == 0) continue;
        total += profits[item];
        for (std::size_t row = 0; row < room.size(); ++row) {
          room[row] -= weights[(row * profits.size()) + item];
        }
      }
      if (std::ranges::min(room) >= 0) best = std::max(best, total);
    }
    return best;
  }
};

TEST_CASE("each layout of a multidimensional knapsack has the optimum that brute force finds") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    const TinyMknap tiny(seed);
    const std::string first = tiny.profit_text + tiny.weight_text + tiny.capacity_text;
    const std::string second =
        "3 5\n" + tiny.profit_text + tiny.capacity_text + tiny.weight_text + "99\n";
    const std::string titled =
        "The problem is\nproblem 1 of 2\n++++\nproblem A.DAT\n++++\n1 1\n4\n2\n2\n4\n"
        "++++\nproblem B.DAT\n++++\n" +
        second;
    const double optimum = tiny.optimum();
    CHECK(optimum_of(read_as("orlib_mknap", "5 3\n" + first)) == optimum);
    CHECK(optimum_of(read_as("orlib_mknap", "5 3 8.5\n" + first)) == optimum);
    CHECK(optimum_of(read_as("orlib_mknap, instance: 2", "2\n1 1 0 4 2 2\n5 3\n0\n" + first)) ==
          optimum);
    CHECK(optimum_of(read_as("orlib_mknap, layout: mknap2", second)) == optimum);
    CHECK(optimum_of(read_as("orlib_mknap, instance: 2", titled)) == optimum);
  }
}

TEST_CASE("the config's budgets count the items of a multidimensional knapsack, or read a row") {
  const std::string text = "3 2\n8.5 5 7\n6 4 5\n1 5 4\n11 9";
  CHECK(optimum_of(read_as("orlib_mknap", text)) == 15.5);
  CHECK(optimum_of(read_as("orlib_mknap", text, "budgets: [{norm: sum, limit: 1}]")) == 8.5);
  CHECK(optimum_of(read_as("orlib_mknap", text,
                           "budgets: [{norm: max, size: weight_1, limit: 5}]")) == 12);
}

TEST_CASE("a faulty multidimensional knapsack file is refused at its line") {
  const auto check = [](const std::string& text, const std::string& message) {
    check_unreadable("orlib_mknap", text, "data.txt:" + message);
  };
  check("2 1\n4", "2: found the end of the file, expected the profit of item 2 of 2");
  check("2 2\n4 5\n1 2\n3",
        "4: found the end of the file, expected the weight of item 2 of 2 in "
        "constraint 2 of 2");
  check("1 1\n4\n2\n", "3: found the end of the file, expected the capacity of constraint 1");
  check("2\n1 1 0 4 2 3",
        "2: found the end of the file, expected the number of items of instance 2");
  check("1 2\n4 5\n3\n2 2\n5",
        "5: found '5', expected the end of the file after the capacities of "
        "instance 1; a file that starts with the number of constraints");
  check("4294967296 4294967296\n1", "2: found the end of the file, expected the profit of item 2");
  check("1 0", "1: found '0', expected the number of constraints: at least 1");
  check("1 1\n4\n2\n1.000", "4: found '1.000', expected a capacity: a whole number");
  check("1 1\n-4\n2\n3", "2: found '-4', expected a profit");
  check("Title\n1 1\n4 2 3", "1: found 'Title', expected a number, or text that leads to a line");
  check("problem A\n1 1\n4 3 2 4\n7",
        "4: found '7', expected a line 'problem NAME' after instance 1");
  check("problem A\n+++", "2: found the end of the file, expected the number of constraints");
  check_unreadable("orlib_mknap, layout: mknap2", "1 1\n4 3 2", "expected the optimum");
  check_unreadable("orlib_mknap", "2\n1 1 0 4 2 3\n1 1 0 4 2 3", "expected a number from 1 to 2");
}

}  // namespace
}  // namespace normpack::test
