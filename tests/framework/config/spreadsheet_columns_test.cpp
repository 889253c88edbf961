// Columns as spreadsheets have them: years as headings, error cells, and blanks.
#include <doctest/doctest.h>

#include "framework/config/with_files.hpp"
#include "normpack/result_files.hpp"
#include "support/messages.hpp"

namespace normpack::test {
namespace {

Config selection_from(const std::string& table, const std::string& rest) {
  return config_with("problem: {type: selection, items: t.csv}\n" + rest, {{"t.csv", table}});
}

TEST_CASE("a number that heads a column names it, but 1 counts") {
  const std::string table = "id,reward,2027,1\na,5,9000,7\nb,3,100,7\nc,2,100,7\nd,1,100,7\n";
  for (const char* limit : {"budgets: [{norm: sum, size: 2027, limit: 4100}]",
                            "rules: [{type: total, of: 2027, at_most: 4100}]"}) {
    const Config config = selection_from(table, limit);
    CHECK(solve(config).reward == 6);
    CHECK(warnings_of(config).empty());
  }
  CHECK(solve(selection_from(table, "budgets: [{norm: sum, size: 2028, limit: 4100}]")).reward ==
        8);
  for (const char* limit :
       {"budgets: [{norm: sum, size: 1, limit: 2}]", "rules: [{type: total, of: 1, at_most: 2}]"}) {
    const Config config = selection_from(table, limit);
    CHECK(solve(config).reward == 8);
    REQUIRE(warnings_of(config).size() == 1);
    check_contains(warnings_of(config)[0], "if the column '1' is meant");
  }
}

TEST_CASE("an error cell does not escape `where`") {
  const std::string table = "id,size,reward,team\na,4,5,red\nb,4,4,#N/A\nc,4,1,\n";
  for (const char* use : {"budgets: [{norm: sum, where: {team: red}, limit: 7}]",
                          "rules: [{type: forbid, where: {team: red}}]",
                          "rules: [{type: require, where: {team: red}}]"}) {
    check_contains(input_error_of([&] { selection_from(table, use); }),
                   "t.csv:3: column team: found '#N/A'");
  }
  CHECK(solve(selection_from(table, "rules: [{type: forbid, where: {team: [red, '#N/A']}}]"))
            .reward == 1);
}

TEST_CASE("a floor that `where` takes away from some value draws a warning") {
  const auto warnings_with = [](const std::string& keys) {
    return warnings_of(
        selection_from("paper,level,track,reward\n007,junior,b,1\n008,senior,a,1\n008,junior,a,1\n",
                       "rules: [{type: total, each: paper, " + keys + "}]"));
  };
  check_contains(warnings_with("where: {level: senior}, at_least: 1").at(0),
                 "of the paper 007 matches");
  CHECK(warnings_with("where: {level: senior}, at_most: 1").empty());
  CHECK(warnings_with("where: {track: a}, at_least: 1").empty());
}

TEST_CASE("a note that becomes a machine draws a warning") {
  const auto warnings_with = [](const std::string& problem, const std::string& table) {
    return warnings_of(
        config_with("problem: " + problem + "\nminimize: {norm: max}", {{"t.csv", table}}));
  };
  const std::string matrix = "{type: assignment, sizes: t.csv}";
  check_contains(warnings_with(matrix, "job,m1,m2,,Hourly rate\na,4,5,,3\nb,4,5,,\n").at(0),
                 "'Hourly rate' stands apart");
  CHECK(warnings_with(matrix, "job,,m1,m2\na,,4,5\nb,,4,5\n").empty());
  const std::string fleet = "{type: scheduling, jobs: [{size: 1}], machines: t.csv}";
  check_contains(warnings_with(fleet, "id\nm1\nm2\n\nUpdated by Bo\n").at(0),
                 "'Updated by Bo' stands apart");
  CHECK(warnings_with(fleet, "id\n\nm1\n\nm2\n\nm3\n").empty());
}

TEST_CASE("the jobs' own table serves as an earlier plan, with jobs that are nowhere yet") {
  const Config config = config_with(R"(
problem: {type: scheduling, jobs: t.csv, machines: 2}
rules: [{type: moves, from: {file: t.csv, columns: {machine: now}}, at_most: 0}]
minimize: {norm: max})",
                                    {{"t.csv", "id,size,now\na,3,1\nb,3,1\nc,4,\n"}});
  CHECK(solve(config).reward == -6);
}

}  // namespace
}  // namespace normpack::test
