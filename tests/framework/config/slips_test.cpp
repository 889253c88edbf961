// Inputs that are easy to get wrong, or to misread.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <string>
#include <vector>

#include "api/config/run_settings.hpp"
#include "api/results/claimed_solution.hpp"
#include "framework/config/with_files.hpp"
#include "normpack/result_files.hpp"
#include "normpack/toolkit/groups.hpp"
#include "support/messages.hpp"

namespace normpack::test {
namespace {

const std::string small_knapsack =
    "problem: {type: knapsack, items: [{size: 1.5, reward: 2}, {size: 2.5, reward: 3}]}\n";

std::string all_warnings(const std::string& yaml, const std::string& table) {
  const Config config =
      config_with(yaml + "\nbudgets: [{norm: max, limit: 99}]", {{"t.csv", table}});
  std::string all;
  for (const std::string& warning : api::settings_of(*config.algorithm).warnings) {
    all += warning + "\n";
  }
  return all;
}

// Of a table whose column g holds those cells.
std::string warnings_of_system(const std::string& system, const std::vector<std::string>& cells) {
  std::string table = "size,reward,g,u,v\n";
  for (const std::string& cell : cells) table += fmt::format("1,1,\"{0}\",\"{0}\",hub\n", cell);
  return all_warnings("problem: {type: selection, items: t.csv, system: " + system + "}", table);
}

Config with_overrides(const std::string& yaml, const std::vector<std::string>& overrides) {
  const ScratchFolder folder;
  for (const char* name : {"t.csv", "plain"}) folder.write(name, "size;reward;g\n1,250;2;a\n");
  folder.write("caps.csv", "team;capacity\na;0\n");
  folder.write("c.yaml", yaml);
  Registry own(registry());
  return load_config(own, folder.path("c.yaml"), {.overrides = overrides});
}

TEST_CASE("a list with another separator draws a warning") {
  const std::string slots = "{type: transversal, column: g}";
  for (const char* list : {"back/any", "back + any", "back&any", "back any", "back and any"}) {
    check_contains(warnings_of_system(slots, {list, "back", "any"}),
                   fmt::format("'{}' counts as one name; if it lists several, put ; or |", list));
  }
  check_contains(warnings_of_system("{type: set_packing, column: g}", {"back/any", "wing/any"}),
                 "'wing/any' counts as one name");
  CHECK(
      warnings_of_system(slots, {"2027/01/04", "2027/01/05", "R&D", "left back", "back"}).empty());
  CHECK(
      warnings_of_system("{type: laminar, column: g}", {"eu;eu/west", "eu;eu/east", "eu"}).empty());
}

TEST_CASE("names that differ only in case draw a warning wherever they make groups") {
  for (const char* system : {"{type: partition, column: g}", "{type: laminar, column: g}",
                             "{type: transversal, column: g}", "{type: set_packing, column: g}",
                             "matching", "graphic"}) {
    CAPTURE(system);
    check_contains(warnings_of_system(system, {"Öst", "öst"}),
                   "problem.system: 'Öst' and 'öst' count as different values");
    CHECK(warnings_of_system(system, {"Öst", "Ost"}).empty());
  }
  check_contains(all_warnings(small_knapsack + "reward: {type: coverage, covers: t.csv}",
                              "item,topic\n1,Tax\n2,tax\n"),
                 "reward: 'Tax' and 'tax'");
}

TEST_CASE("a matrix's column that seems to be no machine's draws a warning") {
  const auto warnings = [](const std::string& last, const std::string& keys = "") {
    return all_warnings("problem: {type: assignment, sizes: t.csv" + keys + "}",
                        "job,reward,a,b," + last);
  };
  const std::string tiers = "tier\nx,1,30,41,1\ny,1,25,,2\nz,1,38,33,3\nw,1,20,29,2\n";
  check_contains(warnings(tiers), "the column 'tier' has numbers near 2, and the others near 30");
  CHECK(warnings(tiers, ", machines: [{id: a}, {id: b}, {id: tier}]").empty());
  check_contains(warnings("Deadline\nx,1,30,41,35\n"), "'Deadline' is named like a quantity");
  CHECK(warnings("gpu\nx,1,30,41,9\ny,1,25,30,8\nz,1,38,33,11\n").empty());
}

TEST_CASE("an override may give options to a table that is written as a path") {
  for (const std::string path : {"t.csv", "plain"}) {
    const std::string yaml = "problem: {type: knapsack, items: " + path + "}";
    CHECK(with_overrides(yaml, {"problem.items.decimal=comma"}).problem->sizes[0] == 1.25);
    CHECK(with_overrides(yaml, {"problem.items.decimal=point"}).problem->sizes[0] == 1250);
    CHECK(with_overrides(yaml, {"problem.items.columns.size=reward"}).problem->sizes[0] == 2);
  }
  const std::string yaml = "problem: {type: selection, items: t.csv, system: partition}";
  check_contains(input_error_of([&] { with_overrides(yaml, {"problem.items.decimel=comma"}); }),
                 "unknown key 'decimel'");
  for (const std::string capacity : {"=caps.csv", "=3"}) {
    const Config config = with_overrides(
        yaml, {"problem.items.decimal=comma", "problem.system.column=g",
               "problem.system.capacity" + capacity, "problem.system.capacity.columns.id=team",
               "problem.system.capacity.file=caps.csv"});
    CHECK(!config.problem->system->is_independent(std::vector<Index>{0}));
  }
}

TEST_CASE("ids that a program sets are found under NFC") {
  Problem problem;
  problem.ids = {"tea", "cafe\u0301"};
  const Table links = Table::of({{.name = "item", .texts = {"cafe\u0301", "caf\u00E9"}}});
  CHECK(items_named_in(links, "item", problem) == std::vector<Index>{1, 1});
  api::Claims claims;
  claims.selected = {"caf\u00E9"};
  CHECK(api::surviving_solution(problem, claims).items == std::vector<Index>{1});
  problem.ids.emplace_back("caf\u00E9");
  check_contains(input_error_of([&] { static_cast<void>(items_named_in(links, "item", problem)); }),
                 "is repeated");
}

TEST_CASE("a config may name its schema") {
  CHECK(solve(config_with("$schema: schema.json\n" + small_knapsack, {})).reward == 5);
  check_contains(config_schema(registry()), "where editors find this schema");
}

TEST_CASE("an empty minimize is refused, unless an override empties it") {
  for (const char* empty : {"minimize:", "minimize: null"}) {
    check_contains(input_error_of([&] { config_with(small_knapsack + empty, {}); }),
                   "to maximise the reward, drop the key");
  }
  CHECK(solve(with_overrides(small_knapsack + "minimize: {norm: max}", {"minimize="})).reward == 5);
}

TEST_CASE("an optional list of components may be empty") {
  CHECK(solve(config_with(small_knapsack, {}, "{type: auto, heuristics: []}")).reward == 5);
  check_contains(
      input_error_of([&] { config_with(small_knapsack, {}, "{type: sequence, steps: []}"); }),
      "a list of one or more");
}

TEST_CASE("numbers too far apart are refused as the config is read") {
  const auto weighted = [](const std::string& weight) {
    return config_with(
        small_knapsack + "reward_at_least: 5\nminimize: {norm: sum, weight: " + weight + "}", {});
  };
  check_contains(input_error_of([&] { weighted("1e308"); }), "the weights can make the objective");
  check_contains(
      input_error_of([&] {
        config_with(
            small_knapsack +
                "reward_at_least: 5\nminimize: {norm: {type: ordered, weights: [1e308, 1]}}",
            {});
      }),
      "the weights can make the objective");
  CHECK(solve(weighted("1e300")).reward == -4e300);

  const auto knapsack_of = [](const std::string& rows, const std::string& limit) {
    return config_with(
        "problem: {type: knapsack, items: t.csv}\nbudgets: [{norm: sum, limit: " + limit + "}]",
        {{"t.csv", "size,reward\n" + rows}}, "auto");
  };
  check_contains(warnings_of(knapsack_of("2,1e-300\n2,2e-300\n", "3")).at(0), "powers of ten");
  check_contains(warnings_of(knapsack_of("2e-300,1\n2e-300,2\n", "3e-300")).at(0), "powers of ten");
  CHECK(solve(knapsack_of("1e300,9\n1e-300,1\n2.5,1e-300\n2,4\n", "3")).reward == 5);
}

}  // namespace
}  // namespace normpack::test
