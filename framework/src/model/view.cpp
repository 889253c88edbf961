#include "normpack/view.hpp"

#include <algorithm>
#include <functional>
#include <map>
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

// A base counts in every part of the items. So the bases are totalled and sorted once, and a part
// replaces only the entries that its choices raise.
class SharedBases {
 public:
  SharedBases(const View& view, const Fleet& fleet)
      : view_(&view), divisors_(view.divisors(fleet)), alone_(view.machine_part_count) {
    for (Index i = 0; i < view.bases.size(); ++i) {
      const Index own = view.machine_parts.empty() ? 0 : view.machine_parts[i];
      if (view.base_of(i) > 0) totals_[{own, view.entry_of(0, i)}].add(view.base_of(i));
    }
    for (const auto& [key, total] : totals_) {
      alone_[key.first].push_back(total.value() / divisors_[key.second]);
    }
    std::ranges::for_each(alone_, sort_falling);
  }

  [[nodiscard]] std::vector<View::Part> parts(const Solution& solution) const {
    View bare = *view_;
    bare.bases.clear();
    const std::vector<Summand> summands = summands_of(bare, solution, {}, true);
    std::vector<View::Part> found;
    for (const std::uint64_t part : numbers_with(summands)) {
      const auto own = std::ranges::equal_range(summands, part, {}, &Summand::part);
      found.push_back({part, entries_with(part % alone_.size(), own)});
    }
    return found;
  }

 private:
  [[nodiscard]] std::vector<std::uint64_t> numbers_with(std::span<const Summand> summands) const {
    std::vector<std::uint64_t> numbers;
    for (const Summand& summand : summands) numbers.push_back(summand.part);
    for (Index own = 0; own < alone_.size(); ++own) {
      for (std::uint64_t k = 0; !alone_[own].empty() && k < view_->item_part_count; ++k) {
        numbers.push_back((k * alone_.size()) + own);
      }
    }
    std::ranges::sort(numbers);
    numbers.erase(std::ranges::unique(numbers).begin(), numbers.end());
    return numbers;
  }

  [[nodiscard]] std::vector<double> entries_with(std::size_t machine_part,
                                                 std::span<const Summand> summands) const {
    std::vector<double> replaced;
    std::vector<double> raised;
    for (std::size_t next = 0; next < summands.size();) {
      const Index entry = summands[next].entry;
      CompensatedSum total;
      if (const auto base = totals_.find({machine_part, entry}); base != totals_.end()) {
        total = base->second;
        replaced.push_back(total.value() / divisors_[entry]);
      }
      for (; next < summands.size() && summands[next].entry == entry; ++next) {
        total.add(summands[next].size);
      }
      raised.push_back(total.value() / divisors_[entry]);
    }
    sort_falling(replaced);
    sort_falling(raised);
    std::vector<double> kept(alone_[machine_part].size() - replaced.size());
    std::ranges::set_difference(alone_[machine_part], replaced, kept.begin(), std::greater{});
    std::vector<double> entries(kept.size() + raised.size());
    std::ranges::merge(kept, raised, entries.begin(), std::greater{});
    return entries;
  }

  const View* view_;
  std::vector<double> divisors_;
  std::map<std::pair<std::size_t, Index>, CompensatedSum> totals_;  // by machines' part and entry
  std::vector<std::vector<double>> alone_;                          // by machines' part
};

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
  if (over == Over::machines && !bases.empty() && !item_parts.empty()) {
    return SharedBases(*this, *fleet).parts(solution);
  }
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
