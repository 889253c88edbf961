#include "mip/formulation/linear_vector.hpp"

#include <cmath>
#include <functional>
#include <numeric>
#include <tuple>
#include <utility>

#include "normpack/toolkit/compensated_sum.hpp"
#include "presolve/fleet/fastest.hpp"

namespace normpack::mip {
namespace {

using Entry = LinearVector::Entry;
using Over = model::Vector::Over;

// A packing has one vector, which needs no name.
void label_entry(Program& program, const LinearVector& vector, const Entry& entry,
                 std::string_view row_kind, std::string_view column_kind) {
  if (!program.is_exact()) return;
  std::vector<std::string> names;
  if (program.model->vectors.size() > 1) names = vector.names_of(vector.budgets.front());
  names.push_back(vector.name_of(entry, *program.model->problem));
  program.label_as(row_kind, column_kind, std::move(names));
}

// A column that is 1 if any of these choices of one machine is.
Index indicator_of(Program& program, std::span<const LinearModel::Term> choices,
                   const Openings& openings) {
  if (choices.size() == 1) return choices.front().column;
  const Index machine = program.choices[choices.front().column].machine;
  const auto all = std::ranges::equal_range(program.choices, machine, {}, &presolve::Pair::machine);
  if (choices.size() == all.size() && openings.contains(machine)) return openings.at(machine);
  const Index column = program.add_binary();
  for (const LinearModel::Term& choice : choices) {
    program.rows.push_back({.terms = {{choice.column, 1}, {column, -1}}, .upper = 0});
  }
  return column;
}

// A machine's size counts once, however many jobs it holds.
void add_indicators(Program& program, LinearVector& vector, Entry& entry,
                    const Openings& openings) {
  const std::vector<LinearModel::Term> choices = std::exchange(entry.terms, {});
  const auto machine_of = [&](const auto& term) { return program.choices[term.column].machine; };
  for (auto first = choices.begin(); first != choices.end();) {
    const auto end =
        std::ranges::upper_bound(first, choices.end(), machine_of(*first), {}, machine_of);
    const Index column = indicator_of(program, {first, end}, openings);
    entry.terms.push_back({column, first->coefficient});
    for (; first != end; ++first) vector.indicators.emplace_back(first->column, column);
  }
  label_entry(program, vector, entry, "using", "used");
}

void measure(Entry& entry, bool is_binary) {
  const auto is_integer = [](double size) { return size == std::floor(size) && size <= 0x1p53; };
  bool is_fractional = !is_integer(entry.constant);
  std::uint64_t step = 0;
  CompensatedSum total;
  total.add(entry.constant);
  entry.most = entry.constant;
  for (const auto& [column, size] : entry.terms) {
    total.add(size);
    entry.most = is_binary ? std::max(entry.most, size) : total.value();
    is_fractional = is_fractional || !is_integer(size);
    step = is_fractional ? 0 : std::gcd(step, static_cast<std::uint64_t>(size));
  }
  entry.step = static_cast<double>(step);
}

// Feasibility divides by the divisor, which may round otherwise than this product does.
double most_total(const Entry& entry, double highest) {
  if (entry.step == 0) return highest * entry.divisor;
  const double total = std::floor(highest * entry.divisor);
  if ((total + 1) / entry.divisor <= highest) return total + 1;
  return total / entry.divisor <= highest ? total : total - 1;
}

// One knapsack row holds all that the budgets say of a single entry.
void add_capacity(Program& program, const LinearVector& vector, Entry& entry,
                  const Openings& openings) {
  entry.most = most_total(entry, vector.highest_alone);
  const double room = program.residual(entry.most, entry.constant);
  program.rows.push_back({.terms = entry.terms, .upper = room});
  if (vector.source->over == Over::machines && vector.source->machine_groups.empty() &&
      openings.contains(entry.number)) {
    program.rows.push_back({.terms = entry.terms, .upper = 0});
    program.rows.back().terms.push_back({openings.at(entry.number), -room});
  }
  label_entry(program, vector, entry, "capacity", {});
}

// As many of the smallest as the budgets admit.
std::size_t most_binary_entries(const LinearVector& vector) {
  std::vector<double> least;
  least.reserve(vector.entries.size());
  for (const Entry& entry : vector.entries) {
    least.push_back(entry.highest);
    for (const auto& term : entry.terms) least.back() = std::min(least.back(), term.coefficient);
  }
  if (!std::ranges::is_sorted(least, std::greater{})) std::ranges::sort(least, std::greater{});
  return first_to_fail(least.size(), [&](std::size_t fewer) {
    return vector.admits(Entries(least).last(fewer + 1));
  });
}

// One for each job or machine in use, and those that need no job.
std::size_t most_filled_entries(const model::Model& model, const LinearVector& vector) {
  const Fleet* fleet = model.problem->fleet.get();
  if (fleet == nullptr) return vector.entries.size();
  std::size_t most =
      vector.source->item_groups.empty() ? presolve::most_in_use(*fleet) : fleet->job_ids.size();
  if (!vector.source->bases.empty() || !model.kept_open.empty()) {
    most += std::ranges::count_if(vector.entries, [](auto& entry) { return entry.constant > 0; });
  }
  return std::min(vector.entries.size(), most);
}

}  // namespace

bool LinearVector::admits(Entries values) const {
  return std::ranges::all_of(budgets, [&](const Budget& budget) { return budget.admits(values); });
}

std::vector<Index> LinearVector::ones(std::span<const Index> choices) const {
  std::vector<Index> columns(choices.begin(), choices.end());
  for (const auto& [choice, column] : indicators) {
    if (std::ranges::binary_search(choices, choice)) columns.push_back(column);
  }
  if (!indicators.empty()) std::ranges::sort(columns);
  return columns;
}

std::vector<std::string> LinearVector::names_of(const model::VectorBudget& budget) const {
  if (!source->has_parts()) return {budget.name};
  const std::string name = budget.source != nullptr ? budget.source->name_of(part) : "";
  return {budget.name, name.empty() ? std::to_string(part + 1) : name};
}

std::string LinearVector::name_of(const Entry& entry, const Problem& problem) const {
  if (!source->item_groups.empty() || !source->machine_groups.empty()) {
    const BudgetView* named = budgets.front().source;
    return named != nullptr && !named->group_names.empty() ? named->group_names[entry.number]
                                                           : std::to_string(entry.number + 1);
  }
  if (source->over != Over::choices) return problem.fleet->machines[entry.number].id;
  return (problem.fleet ? problem.fleet->job_ids : problem.ids)[entry.number];
}

void add_vector(Program& program, LinearVector& vector, const Openings& openings) {
  for (Entry& entry : vector.entries) {
    if (vector.source->over == Over::used) add_indicators(program, vector, entry, openings);
    measure(entry, vector.is_binary);
    if (!entry.terms.empty() && entry.most / entry.divisor > vector.highest_alone) {
      add_capacity(program, vector, entry, openings);
    }
    entry.highest = std::min(entry.most / entry.divisor, vector.highest_alone);
    if (vector.is_binary && entry.terms.size() == 1) entry.value = entry.terms.front();
  }
  std::erase_if(vector.entries, [](const Entry& entry) { return entry.highest == 0; });
  std::ranges::sort(vector.entries, {}, [](const Entry& entry) {
    return std::tuple(-entry.highest, entry.terms.empty() ? 0 : entry.terms.front().column + 1,
                      entry.number);
  });
  for (const Entry& entry : vector.entries) vector.highest.push_back(entry.highest);
  if (vector.is_binary) {
    vector.most_nonzero = most_binary_entries(vector);
  } else {
    vector.most_nonzero = most_filled_entries(*program.model, vector);
    vector.highest.resize(vector.most_nonzero);
  }
}

void add_entry_columns(Program& program, LinearVector& vector) {
  for (Entry& entry : vector.entries) {
    if (entry.value || entry.terms.empty()) continue;
    // The column's bound must not round below the highest total.
    const bool falls_short = std::fma(entry.highest, entry.divisor, -entry.most) < 0;
    const double upper = falls_short ? std::nextafter(entry.highest, HUGE_VAL) : entry.highest;
    const double unit = program.unit(upper * rounding_room);
    const Index column = program.add_column({.upper = program.is_exact() ? upper : 1});
    entry.value = {column, unit};
    LinearModel::Row total{.terms = entry.terms, .upper = 0 - entry.constant};
    total.terms.push_back({column, -entry.divisor * unit});
    if (program.is_exact()) total.lower = total.upper;
    program.rows.push_back(std::move(total));
    label_entry(program, vector, entry, "total",
                vector.source->over == Over::machines ? "load" : "entry");
  }
}

}  // namespace normpack::mip
