#include <doctest/doctest.h>

#include <string>

#include "reading.hpp"
#include "support/instances.hpp"
#include "support/messages.hpp"

namespace normpack::test {
namespace {

const std::string plain = "3 9\n8 6\n5 4\n7 5\n";
const std::string named =
    "tiny_1\nn 2\nc 5\nz 4\ntime 0.00\n1,3,4,0\n2,4,2,1\n-----\n\n"
    "tiny_2\nn 3\nc 9\nz 12\ntime 0.00\n1,8,6,0\n2,5,4,1\n3,7,5,1\n-----\n\n";

TEST_CASE("a plain knapsack gives its profits, weights and capacity") {
  for (const std::string& text :
       {plain, plain + "0 1 1\n", std::string("\xef\xbb\xbf 3\t9\r\n\r\n8 6.0\r\n5 4\r\n7 5")}) {
    const Config config = read_as("pisinger", text);
    CHECK(config.problem->ids == std::vector<std::string>{"1", "2", "3"});
    CHECK(config.problem->sizes == std::vector<double>{6, 4, 5});
    CHECK(optimum_of(config) == 12);
  }
  CHECK(optimum_of(read_as("pisinger, capacity: 11", plain)) == 15);
  CHECK(optimum_of(read_as("pisinger", "0 5")) == 0);
}

TEST_CASE("a generator's knapsack has its capacity last, and keeps its items' numbers") {
  const Config from_one = read_as("pisinger", "3\n    1  8  6\n    2  5  4\n    3  7  5\n9\n");
  CHECK(from_one.problem->ids == std::vector<std::string>{"1", "2", "3"});
  CHECK(optimum_of(from_one) == 12);
  const Config from_zero = read_as("pisinger", "2\n0 8 6\n1 5 4\n9");
  CHECK(from_zero.problem->ids == std::vector<std::string>{"0", "1"});
  CHECK(optimum_of(from_zero) == 8);
}

TEST_CASE("one of several knapsacks must be chosen") {
  CHECK(optimum_of(read_as("pisinger, instance: 1", named)) == 4);
  CHECK(optimum_of(read_as("pisinger, instance: 2", named)) == 12);
  CHECK(optimum_of(read_as("pisinger", "t;;;\nn 1;;;\nc 5;;;\nz 3;;;\ntime 0;;;\n1;3;4;1\n")) == 3);
  check_unreadable("pisinger", named,
                   "problem.instance: found nothing, expected a number from 1 to 2");
  check_unreadable("pisinger, instance: 3", named, "found 3, expected a number from 1 to 2");
  check_unreadable("pisinger, instance: 2", plain, "found 2, expected a number from 1 to 1");
}

TEST_CASE("the config's budgets come before the file's, and are recorded without it") {
  const Config config = read_as("pisinger", plain, "budgets: [{norm: max, limit: 4}]");
  REQUIRE(config.problem->budgets.size() == 2);
  CHECK(config.problem->budgets[0].name == "max");
  CHECK(config.problem->budgets[1].name == "capacity");
  CHECK(config.resolved.find("budgets")->children.size() == 1);
  CHECK(optimum_of(config) == 5);
  check_contains(input_error_of([] {
                   static_cast<void>(read_as("pisinger", plain,
                                             "budgets: [{name: capacity, norm: max, limit: 4}]"));
                 }),
                 "c.yaml:2: budgets.0.name: the problem brings a budget that is also named");
}

TEST_CASE("a faulty knapsack file is refused at its line") {
  const auto check = [](const std::string& text, const std::string& message) {
    check_unreadable("pisinger", text, "data.txt:" + message);
  };
  check("", "1: found the end of the file");
  check("2\n8 6\n5 4\n", "2: found '8', expected the first item's number, 0 or 1, since");
  check("2\n1 8 6\n3 5 4\n9", "3: found '3', expected item 2 of 2");
  check("1\n1 8 6\n", "2: found the end of the file, expected the capacity after the 1 items");
  check("1\n1 8 6\n2 5 4\n9", "3: found '5', expected nothing but the capacity");
  check("3 9\n8 6\n5 4\n\n", "3: the file ends after 2 of its 3 items");
  check("9000000000000000 9\n8 6\n", "2: the file ends after 1 of its 9000000000000000 items");
  check("2 9\n8 6\n5 4\n7 5\n", "4: found '7', expected nothing after the 2 items");
  check("1 9\n8 6 1\n", "2: found '1', expected the end of the line");
  check("1 9\n8 6,5\n", "2: found '6,5', expected a weight");
  check("1 9\n-8 6\n", "2: found '-8', expected a profit");
  check("1 nan\n8 6\n", "1: found 'nan', expected the capacity");
  check("1 9\n9007199254740993 6\n", "2: found '9007199254740993', expected a profit below 2^53");
  check("t\nn 2\nc 5\nz 4\ntime 0\n1,3,4,0\n-----\n", "7: found '-----', expected item 2 of 2");
  check("t\nn 1\nc 5\nz 4\ntime 0\n1,3,4,0\n2,3,4,0\n", "7: found '2', expected '-----'");
  check("t\nn 1\nc 5\nz 4\ntime 0\n1,3,4", "6: found the end of the line, expected 0 or 1");
  check("t\nn 1\nc 5\nz 4\ntime 0\n1;3;1.000;0", "6: found '1.000', expected a weight: a whole");
  check("t\nn 1\nz 4\n", "3: found 'z', expected 'c'");
}

TEST_CASE("a reader takes a file or a text, and places a text's fault in the config") {
  check_unreadable("pisinger, text: '0 1'", plain, "problem.file: found both");
  const auto error_with = [](const std::string& problem) {
    return input_error_of([&] {
      Registry own = registry();
      static_cast<void>(make_config(own, parse_yaml("problem: " + problem)));
    });
  };
  check_contains(error_with("pisinger"), "found nothing, expected either file");
  check_contains(error_with(R"({type: pisinger, text: "1 9\nx 2"})"),
                 "config:1: problem.text: its line 2: found 'x'");
}

}  // namespace
}  // namespace normpack::test
