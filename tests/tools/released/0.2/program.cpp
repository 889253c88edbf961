// A program that embeds normpack. It starts in this folder, and PLUGINS names the built plugins'.
#include <doctest/doctest.h>

#include <cstdlib>
#include <normpack/normpack.hpp>
#include <normpack/rule.hpp>

namespace normpack {
namespace {

Config config_at(const std::string& path, std::vector<std::string> overrides = {},
                 const std::string& plugin = "") {
  const char* folder = std::getenv("PLUGINS");
  Registry registry;
  registry.load_standard_plugins();
  if (!plugin.empty())
    registry.load(std::string(folder != nullptr ? folder : ".") + "/" + plugin + ".so");
  overrides.insert(overrides.end(), {"solver.gap=0", "solver.time_limit=600", "solver.threads=1"});
  return load_config(registry, path, {.overrides = overrides});
}

TEST_CASE("a plugin of each new kind serves its example") {
  for (const std::string plugin : {"heuristic", "rule", "table_format"}) {
    CAPTURE(plugin);
    const std::string path = "plugins/" + plugin + ".yaml";
    const Result result = solve(config_at(path, {}, plugin));
    CHECK(result.status == Status::optimal);
    CHECK(result.reward > 0);
    CHECK(result.reward == solve(config_at(path, {"solver.algorithm=exhaustive"}, plugin)).reward);
  }
}

TEST_CASE("views, rules and an objective can be read") {
  const Config config = config_at("minimum.yaml");
  const Problem& problem = *config.problem;
  const Result result = solve(config);
  CHECK(result.reward == -8.5);
  CHECK(objective_of(problem)->terms.at(1).weight == 0.5);
  CHECK(term_values(problem, result.solution) == std::vector<double>{7.5, 2});
  CHECK(View::of(problem).sizes.size() == 5);
  CHECK(rules_of(problem).front().name == "pin");
  CHECK(job_table_of(problem).row_count() == 5);
}

TEST_CASE("a conflict comes with its mends") {
  const Result result = solve(config_at("minimum.yaml", {"budgets.memory.limit=2"}));
  CHECK(result.status == Status::infeasible);
  const Diagnosis diagnosis = diagnosis_of(result);
  CHECK(diagnosis.conflict.at(0).name == "memory");
  CHECK(diagnosis.mends.at(0).changes.at(0).to == 3);
}

TEST_CASE("a plan is written as text and as sheets") {
  const Config config = config_at("selection.yaml");
  const Result result = solve(config);
  CHECK(result.reward == 75);
  CHECK(plan_csv(config, result.solution).find("007,12.5,20,blue") != std::string::npos);
  const std::vector<Sheet> sheets = result_sheets(config, result);
  CHECK(sheets.at(0).columns.at(0).texts == std::vector<std::string>{"roof", "lift", "007"});
  CHECK(sheet_writer_for(config, "plan.xlsx")->write(sheets).starts_with("PK"));
}

TEST_CASE("a study runs from memory, and a run is traced") {
  Registry registry;
  registry.load_standard_plugins();
  const StudyInputs inputs{
      .configs = {{"c",
                   parse_yaml(
                       "{problem: {type: knapsack, items: t}, budgets: [{norm: sum, limit: 1}]}")}},
      .tables = {{"t", Table::of({{"size", {1, 2}}, {"reward", {3, 4}}})}}};
  const auto rows = run_study(registry, Sweep{"c", "budgets.0.limit", {"2", "3"}}, {}, inputs);
  CHECK(rows.at(0).reward == 4);
  CHECK(rows.at(1).reward == 7);
  CHECK(solve_traced(config_at("election.yaml")).result.reward == 3);
}

}  // namespace
}  // namespace normpack
