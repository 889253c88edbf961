#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "api/results/plan_columns.hpp"
#include "api/results/sheet_columns.hpp"
#include "base/indices.hpp"
#include "normpack/diagnosis.hpp"
#include "normpack/objective.hpp"
#include "normpack/plan_files.hpp"
#include "normpack/reporting.hpp"
#include "normpack/usage.hpp"
#include "normpack/view.hpp"

namespace normpack {
namespace {

using api::PlanColumn;

double cell_value(double number) { return std::isfinite(number) ? number + 0.0 : api::empty_cell; }

std::vector<std::string> machine_names(const Fleet& fleet, std::span<const Index> machines) {
  std::vector<std::string> ids;
  ids.reserve(machines.size());
  for (const Index machine : machines) ids.push_back(fleet.machines[machine].id);
  return ids;
}

Sheet plan_sheet(const Config& config, const Solution& solution) {
  const Problem& problem = *config.problem;
  Sheet sheet{std::string(api::plan_sheet_name), {}};
  for (const PlanColumn& column :
       api::keeps_input(config) ? api::kept_columns(problem) : api::plain_columns(problem)) {
    sheet.columns.push_back(
        column.holds == PlanColumn::Holds::machine_ids
            ? Table::Column{.name = column.heading,
                            .texts = machine_names(*problem.fleet, solution.machines)}
            : api::sheet_column(column, problem.table, problem.ids, solution.items));
  }
  return sheet;
}

// Of jobs or machines. `own` opens with the ids. `input` is blank, or has a row for each id.
Sheet listing_sheet(std::string name, std::vector<PlanColumn> own, const Table& input,
                    std::span<const std::string> ids, std::span<const Index> rows) {
  if (!input.column_names().empty()) {
    const Table::Data& data = *Table::Data::of(input);
    PlanColumn& first = own.front();
    for (const std::string& heading : {std::string("id"), first.heading}) {
      const std::optional<std::size_t> column = api::first_column_named(data, heading);
      if (first.source || !column || ids.empty() || data.at(0, *column) != ids[0]) continue;
      first.source = column;
      first.heading = data.columns[*column];
    }
    own = api::among_columns_of(data, own);
  }
  Sheet sheet{std::move(name), {}};
  for (const PlanColumn& column : own) {
    sheet.columns.push_back(api::sheet_column(column, input, ids, rows));
  }
  return sheet;
}

Sheet machines_sheet(const Config& config, const Solution& solution, const FleetUse& use) {
  const Problem& problem = *config.problem;
  const Fleet& fleet = *problem.fleet;
  std::vector<ResourceLoads> figures = resource_loads(problem, solution);
  for (ResourceLoads& resource : figures) resource.name += " load";
  if (figures.empty()) figures.push_back({"load", use.loads});
  figures.push_back({"count", {use.counts.begin(), use.counts.end()}});

  std::vector<PlanColumn> own{{.holds = PlanColumn::Holds::ids, .heading = fleet.machine_word}};
  for (ResourceLoads& figure : figures) {
    std::ranges::transform(figure.loads, figure.loads.begin(), cell_value);
    own.push_back(
        {.holds = PlanColumn::Holds::numbers, .heading = figure.name, .numbers = figure.loads});
  }
  const std::vector<Index> all = base::indices_below(fleet.machines.size());
  Sheet sheet = listing_sheet("machines", std::move(own),
                              api::keeps_input(config) ? machine_table_of(problem) : Table(),
                              machine_names(fleet, all), all);
  if (const std::vector<Index> kept_open = kept_open_of(problem); !kept_open.empty()) {
    Table::Column column{.name = "kept_open", .texts = std::vector<std::string>(all.size(), "no")};
    for (const Index machine : kept_open) column.texts[machine] = "yes";
    sheet.columns.push_back(std::move(column));
  }
  return sheet;
}

Sheet left_out_sheet(const Config& config, const FleetUse& use) {
  const Fleet& fleet = *config.problem->fleet;
  return listing_sheet("left_out", {{.holds = PlanColumn::Holds::ids, .heading = fleet.job_word}},
                       api::keeps_input(config) ? job_table_of(*config.problem) : Table(),
                       fleet.job_ids, use.left_out);
}

Sheet budgets_sheet(const Problem& problem, const Result& result) {
  Table::Column names{"name"};
  Table::Column parts{"part"};
  Table::Column used{"used"};
  Table::Column limits{"limit"};
  Table::Column binds{"binds"};  // of the whole budget
  const auto add_row = [&](const BudgetUse& whole, const PartUse& use) {
    names.texts.push_back(whole.name);
    parts.texts.push_back(use.name);
    used.numbers.push_back(cell_value(use.used));
    limits.numbers.push_back(cell_value(use.limit));
    binds.texts.emplace_back(whole.binds ? "yes" : "no");
  };
  for (std::size_t k = 0; k < std::min(result.budgets.size(), problem.budgets.size()); ++k) {
    const BudgetUse& use = result.budgets[k];
    const Budget& budget = problem.budgets[k];
    std::vector<PartUse> uses;
    if (view_of(budget) != nullptr) uses = detail_of(problem, budget, result.solution).parts;
    if (auto costs = costs_of(problem, budget, result.solution, uses); !costs.empty()) {
      uses = std::move(costs);
    }
    if (uses.empty()) uses.push_back({.name = "", .used = use.used, .limit = use.limit});
    for (const PartUse& part : uses) add_row(use, part);
  }
  const bool has_parts = std::ranges::count(parts.texts, "") < std::ssize(parts.texts);
  if (!has_parts) return {"budgets", {names, used, limits, binds}};
  return {"budgets", {names, parts, used, limits, binds}};
}

Sheet terms_sheet(const Problem& problem, const Objective& objective, const Solution& solution) {
  Table::Column names{"name"};
  Table::Column values{"value", term_values(problem, solution)};
  Table::Column weights{"weight"};
  std::ranges::transform(values.numbers, values.numbers.begin(), cell_value);
  for (const auto& [measure, weight] : objective.terms) {
    names.texts.push_back(measure.name);
    weights.numbers.push_back(weight);
  }
  return {"terms", {names, values, weights}};
}

Sheet result_sheet(const Problem& problem, const Result& result) {
  Sheet sheet{"result", {{.name = "status", .texts = {std::string(name_of(result.status))}}}};
  const auto add_number = [&](const char* name, double number) {
    sheet.columns.push_back({.name = name, .numbers = {cell_value(number)}});
  };
  const auto add_text = [&](const char* name, const std::string& text) {
    if (!text.empty()) sheet.columns.push_back({.name = name, .texts = {text}});
  };
  if (objective_of(problem) == nullptr) {
    add_number("reward", result.reward);
    add_number("upper_bound", result.upper_bound);
  } else {
    add_number("objective", -result.reward);
    add_number("lower_bound", std::max(0.0, -result.upper_bound));
  }
  add_number("gap", has_solution(result) ? result.gap : api::empty_cell);
  if (result.violation) add_number("violation", *result.violation);
  if (result.status == Status::infeasible) {
    add_text("conflict", conflict_in_words(problem, diagnosis_of(result)));
  }
  add_text("failure", result.failure.value_or(""));
  add_text("notes", fmt::to_string(fmt::join(result.notes, "\n")));
  return sheet;
}

}  // namespace

std::vector<Sheet> result_sheets(const Config& config, const Result& result) {
  const Problem& problem = *config.problem;
  const Solution& solution = result.solution;
  std::vector<Sheet> sheets;
  sheets.push_back(plan_sheet(config, solution));
  sheets.push_back(budgets_sheet(problem, result));
  if (problem.fleet) {
    const FleetUse use = fleet_use(problem, solution);
    sheets.push_back(machines_sheet(config, solution, use));
    if (has_solution(result) && !use.left_out.empty())
      sheets.push_back(left_out_sheet(config, use));
  }
  if (const Objective* objective = objective_of(problem);
      objective != nullptr && has_solution(result)) {
    sheets.push_back(terms_sheet(problem, *objective, solution));
  }
  sheets.push_back(result_sheet(problem, result));
  return sheets;
}

}  // namespace normpack
