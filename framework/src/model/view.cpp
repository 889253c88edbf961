#include "normpack/view.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "model/summands.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack {
namespace {

using model::Summand;
using model::summands_of;

void sort_falling(std::vector<double>& entries) {
  if (!std::ranges::is_sorted(entries, std::greater{})) std::ranges::sort(entries, std::greater{});
}

std::vector<View::Part> totals_of(const View& view, const Fleet* fleet,
                                  const std::vector<Summand>& summands) {
  const std::vector<double> divisors =
      view.over == View::Over::machines ? view.divisors(*fleet) : std::vector<double>();
  std::vector<View::Part> parts;
  for (std::size_t next = 0; next < summands.size();) {
    const Summand& first = summands[next];
    CompensatedSum total;
    for (; next < summands.size() && summands[next].part == first.part &&
           summands[next].entry == first.entry;
         ++next) {
      total.add(summands[next].size);
    }
    if (parts.empty() || parts.back().number != first.part) parts.push_back({first.part});
    parts.back().entries.push_back(total.value() / (divisors.empty() ? 1 : divisors[first.entry]));
  }
  for (View::Part& part : parts) sort_falling(part.entries);
  return parts;
}

}  // namespace

View View::of(const Problem& problem) {
  return {.over = problem.fleet ? Over::machines : Over::choices,
          .sizes = problem.sizes,
          .divides_by_speed = problem.fleet != nullptr};
}

void View::set_sizes(std::vector<double> given) {
  own_sizes = std::make_shared<const std::vector<double>>(std::move(given));
  sizes = *own_sizes;
}

std::vector<double> View::divisors(const Fleet& fleet) const {
  const std::size_t machines = fleet.machines.size();
  const std::size_t count =
      machine_groups.empty() ? machines : std::ranges::max(machine_groups) + std::size_t{1};
  const bool divides = divides_by_speed || !capacities.empty();
  std::vector<double> found(count, divides ? 0 : 1);
  for (Index i = 0; divides && i < machines; ++i) found[entry_of(0, i)] += capacity(fleet, i);
  return found;
}

std::vector<double> View::loads(const Fleet& fleet, const Solution& solution) const {
  std::vector<double> found = divisors(fleet);
  std::vector<CompensatedSum> totals(found.size());
  for (Index i = 0; i < bases.size(); ++i) totals[entry_of(0, i)].add(base_of(i));
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const Index machine = solution.machines[k];
    totals[entry_of(0, machine)].add(size_of(solution.items[k], machine));
  }
  for (std::size_t i = 0; i < found.size(); ++i) {
    found[i] = totals[i].value() == 0 ? 0 : totals[i].value() / found[i];
  }
  return found;
}

std::vector<double> View::entries(const Fleet* fleet, const Solution& solution,
                                  std::span<const Index> kept_open) const {
  std::vector<double> found;
  if (over == Over::machines) {
    found = loads(*fleet, solution);
    std::erase(found, 0);
  } else if (over == Over::choices && item_groups.empty() && machine_groups.empty()) {
    found.resize(solution.items.size());
    for (std::size_t k = 0; k < found.size(); ++k) {
      found[k] = size_of(solution.items[k], solution.machines.empty() ? 0 : solution.machines[k]);
    }
  } else {
    std::vector<Part> all = totals_of(*this, fleet, summands_of(*this, solution, kept_open, false));
    if (!all.empty()) found = std::move(all.front().entries);
  }
  sort_falling(found);
  return found;
}

std::vector<View::Part> View::parts(const Fleet* fleet, const Solution& solution,
                                    std::span<const Index> kept_open) const {
  if (has_parts()) return totals_of(*this, fleet, summands_of(*this, solution, kept_open, true));
  std::vector<Part> only(1);
  only.front().entries = entries(fleet, solution, kept_open);
  return only;
}

std::string BudgetView::name_of(std::uint64_t part) const {
  std::string name;
  if (!item_part_names.empty()) name = item_part_names[part / view->machine_part_count];
  if (machine_part_names.empty()) return name;
  return name + (name.empty() ? "" : ", ") + machine_part_names[part % view->machine_part_count];
}

}  // namespace normpack
