#include "rounded_search.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "lower_bounds.hpp"

namespace normpack::balancers {
namespace {

// Some best placement leaves each job alone that is at least the mean load of the machines after
// it. Of the others, with mean load A and d = epsilon / 2, those above d A are rounded down to
// multiples of d^2 A and placed in every way. The rest is poured. If that is within the budgets,
// the true sizes raise a load by at most d of it, and placing the small jobs greedily by d A more.
//
// No best placement adds a job to a load above A. So a rounded load has about 2 / d^2 values, and
// the search meets a number of sorted load vectors that is polynomial in the machines.
class RoundedSearch {
 public:
  RoundedSearch(Entries sizes, std::size_t machine_count, Judge& judge)
      : sizes_(sizes), machine_count_(machine_count), judge_(&judge) {
    std::vector<double> size_from(sizes.size() + 1);
    for (std::size_t job = sizes.size(); job-- > 0;) {
      size_from[job] = size_from[job + 1] + sizes[job];
    }
    const auto mean = [&] {
      return size_from[alone_] / static_cast<double>(machine_count - alone_);
    };
    while (alone_ + 1 < machine_count && sizes[alone_] >= mean()) ++alone_;
    loads_.resize(machine_count - alone_);
    unplaced_ = {size_from[alone_]};

    constexpr double finest = 1e7;  // keeps the units exact in a double
    const double precision = std::min(std::ceil(2 / judge.epsilon()), finest);
    unit_ = mean() / precision / precision;
    highest_start_ = static_cast<Units>(precision * precision * (1 + 1e-9));
    for (const double size : sizes.subspan(alone_)) {
      if (!std::isnormal(unit_) || size / unit_ < precision) break;
      const double units = std::floor(size / unit_);
      rounded_.push_back(static_cast<Units>(units));
      unplaced_.push_back(std::max(0.0, unplaced_.back() - (units * unit_)));
    }
  }

  SearchOutcome run() {
    SearchOutcome outcome;
    Units tried = -1;  // the highest load on which the next job has been tried
    while (!judge_->must_end()) {
      if (path_.size() == rounded_.size()) {
        Placement placement = unrounded();
        if (judge_->accepts(placement)) return {.accepted = std::move(placement)};
        outcome.complete = false;  // only with an epsilon near the limits of the arithmetic
      } else if (const std::optional<Index> machine = lightest_above(tried)) {
        loads_[*machine] += rounded_[path_.size()];
        path_.push_back(*machine);
        tried = is_promising() ? -1 : take_back();
        continue;
      }
      if (path_.empty()) return outcome;
      tried = take_back();
    }
    return {.accepted = std::nullopt, .complete = false};
  }

 private:
  using Units = std::int64_t;

  [[nodiscard]] std::optional<Index> lightest_above(Units tried) const {
    std::optional<Index> lightest;
    for (Index machine = 0; machine < loads_.size(); ++machine) {
      if (loads_[machine] <= tried || loads_[machine] > highest_start_) continue;
      if (!lightest || loads_[machine] < loads_[*lightest]) lightest = machine;
    }
    return lightest;
  }

  // Returns the load that the job leaves behind.
  Units take_back() {
    const Index machine = path_.back();
    path_.pop_back();
    return loads_[machine] -= rounded_[path_.size()];
  }

  bool is_promising() {
    judge_->spend(300 + (30 * loads_.size()));
    std::vector<Units> sorted = loads_;
    std::ranges::sort(sorted);
    if (seen_.contains(sorted)) return false;

    std::vector<double> lower;
    lower.reserve(machine_count_);
    for (const Units load : sorted) lower.push_back(static_cast<double>(load) * unit_);
    lower = poured(std::move(lower), unplaced_[path_.size()]);
    for (const double size : sizes_.first(alone_)) lower.push_back(size);
    if (judge_->rules_out(std::move(lower))) return false;

    // Forgetting costs only time.
    const std::size_t most_words = judge_->memory_limit() / 8 / sizeof(Units);
    if (seen_.size() * (sorted.size() + 12) > most_words) seen_.clear();
    seen_.insert(std::move(sorted));
    return true;
  }

  [[nodiscard]] Placement unrounded() const {
    Placement placement(sizes_, machine_count_);
    for (Index machine = 0; machine < alone_; ++machine) placement.place_next(machine);
    for (const Index machine : path_) placement.place_next(alone_ + machine);
    placement.place_rest();
    return placement;
  }

  Entries sizes_;
  std::size_t machine_count_;
  Judge* judge_;
  Index alone_ = 0;  // the jobs with a machine of their own; what follows is about the others
  double unit_ = 0;
  Units highest_start_ = 0;
  std::vector<Units> rounded_;    // the large jobs
  std::vector<double> unplaced_;  // the size left to pour, for each number of those placed
  std::vector<Units> loads_;
  std::vector<Index> path_;  // the machine of each large job so far
  std::set<std::vector<Units>> seen_;
};

}  // namespace

SearchOutcome search_rounded_loads(Entries sizes, std::size_t machine_count, Judge& judge) {
  return RoundedSearch(sizes, machine_count, judge).run();
}

}  // namespace normpack::balancers
