#include "presolve/fleet/symmetry.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace normpack::presolve {
namespace {

// All that the model's lists say of the machine.
void describe(const model::Model& model, const std::set<const MachineParts*>& splits, Index machine,
              std::vector<double>& traits) {
  const auto add = [&](const auto& list) {
    if (!list.empty()) traits.push_back(static_cast<double>(list[machine]));
  };
  for (const model::Vector& vector : model.vectors) {
    traits.push_back(vector.capacity(*model.problem->fleet, machine));
    if (vector.over == model::Vector::Over::used) add(vector.sizes);
    add(vector.counts_on);
    add(vector.bases);
    add(vector.machine_groups);
    add(vector.machine_parts);
  }
  for (const MachineParts* split : splits) {
    add(split->parts);
    add(split->factors);
  }
}

}  // namespace

std::vector<SymmetricMachines> symmetric_machines_in(const model::Model& model) {
  const Fleet& fleet = *model.problem->fleet;
  std::vector<SymmetricMachines> symmetric(fleet.machines.size());
  if (!fleet.takes_any_job) return symmetric;
  std::vector<bool> is_singled_out(fleet.machines.size());
  for (const Index machine : model.kept_open) is_singled_out[machine] = true;
  std::set<const MachineParts*> splits;
  for (const NamedRule& rule : model.rules) {
    for (const RuleRow& row : rule.stated->rows) {
      if (row.machines) splits.insert(row.machines.get());
      for (const RuleRow::Term& term : row.terms) {
        if (term.machine != RuleRow::any_machine) is_singled_out[term.machine] = true;
      }
    }
  }
  std::map<std::vector<double>, SymmetricMachines> classes;
  std::vector<double> traits;
  for (Index i = 0; i < symmetric.size(); ++i) {
    if (is_singled_out[i]) continue;
    traits.clear();
    describe(model, splits, i, traits);
    SymmetricMachines& so_far = classes[traits];
    symmetric[i] = so_far;
    so_far = {.earlier = so_far.earlier + 1, .previous = i};
  }
  return symmetric;
}

std::vector<std::vector<Index>> job_classes(const model::Model& model,
                                            std::span<const double> rewards,
                                            std::span<const Index> jobs) {
  const std::span<const double> sizes = model.vectors.front().sizes;
  std::vector<std::tuple<double, double, Index>> sorted;
  sorted.reserve(jobs.size());
  for (const Index job : jobs) sorted.emplace_back(sizes[job], rewards[job], job);
  std::ranges::sort(sorted);
  std::vector<std::vector<Index>> classes;
  for (const auto& [size, reward, job] : sorted) {
    if (classes.empty() || sizes[classes.back()[0]] != size ||
        rewards[classes.back()[0]] != reward) {
      classes.emplace_back();
    }
    classes.back().push_back(job);
  }
  return classes;
}

}  // namespace normpack::presolve
