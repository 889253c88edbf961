#include "model/simplest_view.hpp"

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

#include "model/viewed_norm.hpp"

namespace normpack::model {
namespace {

template <class Number>
void clear_if_all(std::vector<Number>& list, Number value) {
  if (std::find_if(list.begin(), list.end(), [&](Number each) { return each != value; }) ==
      list.end()) {
    list.clear();
  }
}

// Whether no group has two members. `member_of` gives nothing for a row that adds nothing.
template <class MemberOf>
bool are_singletons(const std::vector<Index>& groups, const MemberOf& member_of) {
  if (groups.empty()) return true;
  std::vector<std::optional<Index>> members(std::ranges::max(groups) + std::size_t{1});
  for (Index row = 0; row < groups.size(); ++row) {
    const std::optional<Index> member = member_of(row);
    if (!member) continue;
    if (members[groups[row]].value_or(*member) != *member) return false;
    members[groups[row]] = member;
  }
  return true;
}

// Unless a job may go anywhere, a size of 0 says that a machine does not count.
void move_counts_on_into_sizes(View& view, const Fleet& fleet) {
  for (Index i = 0; i < view.bases.size(); ++i) view.bases[i] = view.base_of(i);
  const bool is_by_machine = view.over == View::Over::used;
  if (view.counts_on.empty() || (fleet.takes_any_job && !is_by_machine)) return;
  std::vector<double> sizes(view.sizes.begin(), view.sizes.end());
  for (Index row = 0; row < sizes.size(); ++row) {
    if (!view.counts_on[is_by_machine ? row : fleet.options[row].machine]) sizes[row] = 0;
  }
  view.set_sizes(std::move(sizes));
  view.counts_on.clear();
}

}  // namespace

View simplest_form(View view, const Problem& problem) {
  const Fleet* fleet = problem.fleet.get();
  if (!view.own_sizes) view.set_sizes({view.sizes.begin(), view.sizes.end()});
  clear_if_all(view.counts_on, true);
  clear_if_all(view.counts, true);
  if (fleet != nullptr) move_counts_on_into_sizes(view, *fleet);
  if (fleet != nullptr && std::exchange(view.divides_by_speed, false)) {
    view.capacities.clear();
    for (const Machine& machine : fleet->machines) view.capacities.push_back(machine.speed);
  }
  // Choices that are totalled by their machines are loads.
  if (view.over == View::Over::choices && !view.machine_groups.empty()) {
    view.over = View::Over::machines;
  }
  if (are_singletons(view.machine_groups, [](Index machine) { return machine; })) {
    view.machine_groups.clear();
    clear_if_all(view.capacities, 1.0);
  }
  // A job is served at most once.
  const auto job_of = [&](Index item) -> std::optional<Index> {
    if (view.sizes[item] == 0) return std::nullopt;
    return fleet != nullptr ? fleet->job_of(item) : item;
  };
  if (are_singletons(view.item_groups, job_of)) view.item_groups.clear();
  clear_if_all(view.bases, 0.0);
  return view;
}

bool have_same_sizes(const View& one, const View& other) {
  return std::ranges::equal(one.sizes, other.sizes);
}

bool are_same(const View& one, const View& other) {
  const auto rest_of = [](const View& view) {
    return std::tie(view.over, view.counts_on, view.divides_by_speed, view.capacities, view.bases,
                    view.item_groups, view.machine_groups, view.counts, view.item_parts,
                    view.machine_parts, view.item_part_count, view.machine_part_count);
  };
  return have_same_sizes(one, other) && rest_of(one) == rest_of(other);
}

std::optional<std::vector<double>> speeds_for(const View& view, const Problem& problem) {
  if (view.over != View::of(problem).over || !view.counts_on.empty() || !view.bases.empty() ||
      !view.item_groups.empty() || !view.machine_groups.empty() || view.has_parts()) {
    return std::nullopt;
  }
  if (!problem.fleet) return std::vector<double>();
  const Fleet& fleet = *problem.fleet;
  std::vector<double> speeds = view.divisors(fleet);
  for (Index i = 0; i < speeds.size(); ++i) {
    if (speeds[i] > 0) continue;
    // No speed forbids a size as a capacity of 0 does, but any will do where none can come.
    const auto has_size = [&](Index item) { return view.sizes[item] > 0; };
    if (fleet.takes_any_job || std::ranges::any_of(fleet.machines[i].options, has_size)) {
      return std::nullopt;
    }
    speeds[i] = 1;
  }
  return speeds;
}

void adopt(Problem& problem, const View& view, const std::vector<double>& speeds) {
  problem.sizes.assign(view.sizes.begin(), view.sizes.end());
  if (!problem.fleet ||
      std::ranges::equal(speeds, problem.fleet->machines, {}, {}, &Machine::speed)) {
    return;
  }
  const auto fleet = std::make_shared<Fleet>(*problem.fleet);
  for (std::size_t i = 0; i < speeds.size(); ++i) fleet->machines[i].speed = speeds[i];
  problem.fleet = fleet;
}

void adopt_common_view(Problem& problem) {
  std::optional<View> common;
  for (const Budget& budget : problem.budgets) {
    const BudgetView* own = view_of(budget);
    View view = simplest_form(own != nullptr ? *own->view : View::of(problem), problem);
    if (common && !are_same(*common, view)) return;
    common = std::move(view);
  }
  if (!common) return;
  const std::optional<std::vector<double>> speeds = speeds_for(*common, problem);
  if (!speeds) return;
  adopt(problem, *common, *speeds);
  for (Budget& budget : problem.budgets) budget.norm = std::shared_ptr(bare_norm(budget));
}

}  // namespace normpack::model
