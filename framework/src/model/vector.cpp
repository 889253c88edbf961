#include "model/vector.hpp"

#include <algorithm>
#include <functional>

#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::model {
namespace {

double counted_size(const Vector& vector, const Solution& solution, std::size_t k) {
  const bool counts = vector.counts_on.empty() || vector.counts_on[solution.machines[k]];
  return counts ? vector.sizes[solution.items[k]] : 0;
}

Index group_of(std::span<const Index> groups, Index member) {
  return groups.empty() ? member : groups[member];
}

// The totals of `amounts`, where amounts[k] belongs to the group of members[k].
std::vector<double> grouped(std::vector<double> amounts, std::span<const Index> members,
                            std::span<const Index> groups) {
  if (groups.empty()) return amounts;
  std::vector<CompensatedSum> totals(std::ranges::max(groups) + std::size_t{1});
  for (std::size_t k = 0; k < amounts.size(); ++k) totals[groups[members[k]]].add(amounts[k]);
  amounts.clear();
  for (const CompensatedSum& total : totals) amounts.push_back(total.value());
  return amounts;
}

std::vector<double> sizes_of_choices(const Vector& vector, const Solution& solution) {
  std::vector<double> sizes(solution.items.size());
  for (std::size_t k = 0; k < sizes.size(); ++k) sizes[k] = counted_size(vector, solution, k);
  return vector.item_groups.empty()
             ? grouped(std::move(sizes), solution.machines, vector.machine_groups)
             : grouped(std::move(sizes), solution.items, vector.item_groups);
}

std::vector<double> sizes_of_used(const Vector& vector, std::vector<Index> used,
                                  std::span<const Index> kept_open) {
  used.insert(used.end(), kept_open.begin(), kept_open.end());
  std::ranges::sort(used);
  used.erase(std::ranges::unique(used).begin(), used.end());
  std::vector<double> sizes(used.size());
  for (std::size_t k = 0; k < used.size(); ++k) sizes[k] = vector.sizes[used[k]];
  return grouped(std::move(sizes), used, vector.machine_groups);
}

}  // namespace

Vector Vector::of(const Problem& problem) {
  return {.over = problem.fleet ? Over::machines : Over::choices,
          .sizes = problem.sizes,
          .divides_by_speed = problem.fleet != nullptr};
}

std::vector<double> Vector::loads(const Fleet& fleet, const Solution& solution) const {
  const std::size_t machines = fleet.machines.size();
  std::vector<CompensatedSum> totals(
      machine_groups.empty() ? machines : std::ranges::max(machine_groups) + std::size_t{1});
  for (Index i = 0; i < bases.size(); ++i) totals[group_of(machine_groups, i)].add(bases[i]);
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    totals[group_of(machine_groups, solution.machines[k])].add(counted_size(*this, solution, k));
  }
  const bool divides = divides_by_speed || !capacities.empty();
  std::vector<double> found(totals.size(), divides ? 0 : 1);  // first the divisors
  for (Index i = 0; divides && i < machines; ++i) {
    found[group_of(machine_groups, i)] += capacity(fleet, i);
  }
  for (std::size_t i = 0; i < found.size(); ++i) {
    found[i] = totals[i].value() == 0 ? 0 : totals[i].value() / found[i];
  }
  return found;
}

std::vector<double> Vector::entries(const Fleet* fleet, const Solution& solution,
                                    std::span<const Index> kept_open) const {
  std::vector<double> found;
  if (over == Over::choices) {
    found = sizes_of_choices(*this, solution);
  } else if (over == Over::used) {
    found = sizes_of_used(*this, solution.machines, kept_open);
  } else {
    found = loads(*fleet, solution);
    std::erase(found, 0);
  }
  if (!std::ranges::is_sorted(found, std::greater{})) std::ranges::sort(found, std::greater{});
  return found;
}

}  // namespace normpack::model
