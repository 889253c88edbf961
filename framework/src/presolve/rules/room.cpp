#include "presolve/rules/room.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "model/summands.hpp"

namespace normpack::presolve {
namespace {

constexpr double room_for_rounding = 1 + 1e-9;  // on a limit, since totals are summed plainly here
constexpr int most_probes = 40;                 // for one bracket
constexpr std::uint64_t work_per_test = 30;

const IndependenceSystem* system_on(const Problem& problem, Index machine) {
  return problem.fleet ? problem.fleet->machines[machine].system.get() : problem.system.get();
}

Index position_of(const Problem& problem, Index item) {
  return problem.fleet ? problem.fleet->options[item].position : item;
}

}  // namespace

Room::Room(const model::Model& model, const Solution& fixed)
    : model_(&model), brackets_(model.budgets.size()) {
  const Problem& problem = *model.problem;
  const Fleet* fleet = problem.fleet.get();
  for (const View& view : model.vectors) {
    Totals& totals = totals_.emplace_back();
    if (view.over == View::Over::machines) totals.divisors = view.divisors(*fleet);
    for (const model::Summand& summand : model::summands_of(view, fixed, model.kept_open, true)) {
      totals.of_entry[{summand.part, summand.entry}] += summand.size;
      work_ += 10 * work_per_test;
    }
    for (View::Part& part : view.parts(fleet, fixed, model.kept_open)) {
      totals.of_part[part.number] = std::move(part.entries);
    }
  }

  const std::size_t machines = fleet != nullptr ? fleet->machines.size() : 1;
  is_used_.resize(machines);
  states_.resize(machines);
  test_work_.assign(machines, work_per_test);
  for (Index i = 0; i < machines; ++i) {
    if (const IndependenceSystem* system = system_on(problem, i)) states_[i] = make_state(*system);
  }
  for (const Index i : model.kept_open) is_used_[i] = true;
  for (std::size_t k = 0; k < fixed.items.size(); ++k) {
    const Index i = fleet != nullptr ? fixed.machines[k] : 0;
    is_used_[i] = true;
    if (!states_[i]) continue;
    states_[i]->add(position_of(problem, fixed.items[k]));
    if (system_on(problem, i)->capability<IncrementalSystem>() == nullptr) test_work_[i] += 10;
  }
  is_full_ =
      fleet != nullptr &&
      std::cmp_greater_equal(std::count(is_used_.begin(), is_used_.end(), true), fleet->most_used);
  work_ += work_per_test * machines;
}

bool Room::fits(Index item, Index machine) {
  work_ += work_per_test * (1 + brackets_.size());
  if (is_full_ && !is_used_[machine]) return false;
  for (Index number = 0; number < brackets_.size(); ++number) {
    if (!fits_budget(number, item, machine)) return false;
  }
  return fits_system(item, machine);
}

bool Room::fits_system(Index item, Index machine) {
  if (!states_[machine]) return true;
  work_ += test_work_[machine];
  return states_[machine]->can_add(position_of(*model_->problem, item));
}

bool Room::fits_budget(Index number, Index item, Index machine) {
  const Index vector = model_->budgets[number].vector;
  const View& view = model_->vectors[vector];
  const double size = view.size_of(item, machine);
  if (size == 0 || (view.over == View::Over::used && is_used_[machine])) return true;
  const Totals& totals = totals_[vector];
  const std::uint64_t part = view.part_of(item, machine);
  const Index entry = view.entry_of(item, machine);
  const auto held = totals.of_entry.find({part, entry});
  const bool replaces = held != totals.of_entry.end();
  const double value = (size + (replaces ? held->second : 0)) /
                       (totals.divisors.empty() ? 1 : totals.divisors[entry]);
  if (!std::isfinite(value)) return false;

  Bracket& known = brackets_[number][{part, replaces}];
  while (known.fitting < value && value < known.failing && known.probes < most_probes) {
    // The value itself often settles the matter, and halving bounds the number of probes.
    double probe = value;
    if (++known.probes % 2 == 0) {
      probe = std::isinf(known.failing) ? 16 * value : (known.fitting + known.failing) / 2;
    }
    if (!std::isfinite(probe)) probe = value;
    (admits(number, part, replaces, probe) ? known.fitting : known.failing) = probe;
  }
  return value < known.failing;
}

// Whichever entry is replaced, the others are no lower than all but the largest.
bool Room::admits(Index number, std::uint64_t part, bool replaces, double entry) {
  const model::VectorBudget& budget = model_->budgets[number];
  const auto& parts = totals_[budget.vector].of_part;
  std::vector<double> entries;
  if (const auto found = parts.find(part); found != parts.end()) entries = found->second;
  if (replaces && !entries.empty()) entries.erase(entries.begin());
  entries.insert(std::ranges::lower_bound(entries, entry, std::greater{}), entry);
  work_ += work_per_test + (3 * entries.size());
  return budget.in_part(part).relaxed(room_for_rounding).admits(entries);
}

}  // namespace normpack::presolve
