#include "mip/formulation/linear_vector.hpp"

#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "normpack/toolkit/compensated_sum.hpp"
#include "presolve/fleet/fastest.hpp"
#include "presolve/fleet/highest_load.hpp"

namespace normpack::mip {
namespace {

using Entry = LinearVector::Entry;

// A and b: an entry for each machine, or else for each choice.
std::vector<Entry> list_entries(const Program& program, const model::Vector& source) {
  const bool is_load = source.over == model::Vector::Over::machines;
  const Fleet* fleet = program.model->problem->fleet.get();
  const Solution& fixed = program.fixed;
  std::vector<Entry> entries(is_load ? fleet->machines.size()
                                     : fixed.items.size() + program.choices.size());
  std::vector<CompensatedSum> totals(entries.size());
  std::vector<bool> is_fractional(entries.size());
  for (Index k = 0; k < fixed.items.size() + program.choices.size(); ++k) {
    const bool is_fixed = k < fixed.items.size();
    const auto column = static_cast<Index>(k - fixed.items.size());
    const double size = source.sizes[is_fixed ? fixed.items[k] : program.choices[column].item];
    if (size == 0) continue;
    Index at = k;
    if (is_load) at = is_fixed ? fixed.machines[k] : program.choices[column].machine;
    Entry& entry = entries[at];
    if (is_load) entry.machine = at;
    if (is_load) entry.divisor = source.capacity(*fleet, at);
    totals[at].add(size);
    entry.most = totals[at].value();
    if (size != std::floor(size) || size > 0x1p53) is_fractional[at] = true;
    if (is_fixed) {
      entry.constant = entry.most;
      continue;
    }
    entry.terms.push_back({column, size});
    const auto integer = [](double number) { return static_cast<std::uint64_t>(number); };
    entry.step =
        is_fractional[at] ? 0 : static_cast<double>(std::gcd(integer(entry.step), integer(size)));
  }
  return entries;
}

// Feasibility divides by the divisor, which may round otherwise than this product does.
double most_total(const Entry& entry, double highest) {
  if (entry.step == 0) return highest * entry.divisor;
  const double total = std::floor(highest * entry.divisor);
  if ((total + 1) / entry.divisor <= highest) return total + 1;
  return total / entry.divisor <= highest ? total : total - 1;
}

// One knapsack row holds all that the budgets say of a single entry.
void add_capacity(Program& program, Entry& entry, double highest, const Openings& openings) {
  entry.most = most_total(entry, highest);
  const double room = program.residual(entry.most, entry.constant);
  program.rows.push_back({.terms = entry.terms, .upper = room});
  if (const auto opening = openings.find(entry.machine); opening != openings.end()) {
    program.rows.push_back({.terms = entry.terms, .upper = 0});
    program.rows.back().terms.push_back({opening->second, -room});
  }
  program.label("capacity", {}, program.model->problem->fleet->machines[entry.machine].id);
}

}  // namespace

LinearVector add_vector(Program& program, Run& run, const model::Vector& source,
                        const Openings& openings) {
  LinearVector vector;
  vector.entries = list_entries(program, source);
  vector.is_binary = source.over == model::Vector::Over::choices;
  // Presolve has left only choices that fit alone.
  const double highest = vector.is_binary ? HUGE_VAL : presolve::highest_equal_load(run, 1);
  for (Entry& entry : vector.entries) {
    if (!entry.terms.empty() && entry.most / entry.divisor > highest) {
      add_capacity(program, entry, highest, openings);
    }
    entry.highest = std::min(entry.most / entry.divisor, highest);
    if (vector.is_binary && !entry.terms.empty()) entry.value = entry.terms.front();
  }
  std::erase_if(vector.entries, [](const Entry& entry) { return entry.highest == 0; });
  std::ranges::sort(vector.entries, {}, [](const Entry& entry) {
    return std::tuple(-entry.highest, entry.machine,
                      entry.terms.empty() ? 0 : entry.terms.front().column + 1);
  });
  for (const Entry& entry : vector.entries) vector.highest.push_back(entry.highest);
  if (vector.is_binary) {
    vector.most_nonzero = first_to_fail(vector.highest.size(), [&](std::size_t fewer) {
      return run.admits(Entries(vector.highest).last(fewer + 1));
    });
  } else {
    vector.most_nonzero =
        std::min(vector.entries.size(), presolve::most_in_use(*run.problem().fleet));
    vector.highest.resize(vector.most_nonzero);
  }
  return vector;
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
    program.label("total", "load", program.model->problem->fleet->machines[entry.machine].id);
  }
}

}  // namespace normpack::mip
