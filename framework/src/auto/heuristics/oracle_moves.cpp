#include "auto/heuristics/oracle_moves.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <optional>
#include <utility>

#include "base/bisection.hpp"

namespace normpack::automatic {
namespace {

class SwapSearch {
 public:
  SwapSearch(Run& run, const presolve::Candidates& candidates)
      : run_(&run), candidates_(&candidates), ranks_(candidates.ranks(run.best())) {
    refresh();
  }

  [[nodiscard]] const std::vector<Index>& ranks() const { return ranks_; }
  [[nodiscard]] std::uint64_t work() const { return work_; }

  // Replaces the item at the position, or adds one if that is past the last.
  bool improve(std::size_t position) {
    std::vector<double> others = entries_;
    double given_up = 0;
    if (position < ranks_.size()) {
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(position));
      given_up = candidates_->rewards[ranks_[position]];
    }
    const auto too_poor = [&](Index rank) { return candidates_->rewards[rank] <= given_up; };
    const auto fits = [&](Index rank) { return fits_with(others, candidates_->sizes[rank]); };
    const auto first = std::ranges::partition_point(undominated_, too_poor);
    if (first == undominated_.end() || !fits(*first)) return false;
    const Index best = *std::prev(std::partition_point(first + 1, undominated_.end(), fits));

    if (position < ranks_.size())
      ranks_.erase(ranks_.begin() + static_cast<std::ptrdiff_t>(position));
    ranks_.insert(std::ranges::lower_bound(ranks_, best), best);
    refresh();
    return true;
  }

 private:
  bool fits_with(std::vector<double> entries, double size) {
    entries.insert(std::ranges::lower_bound(entries, size, std::greater{}), size);
    work_ += 100 + (entries.size() * (1 + (2 * run_->problem().budgets.size())));
    return run_->admits(entries);
  }

  void refresh() {
    entries_ = candidates_->entries(ranks_);
    undominated_.clear();
    auto chosen = ranks_.rbegin();
    for (auto rank = static_cast<Index>(candidates_->count()); rank-- > 0;) {
      if (chosen != ranks_.rend() && *chosen == rank) {
        ++chosen;
      } else if (undominated_.empty() ||
                 candidates_->rewards[rank] > candidates_->rewards[undominated_.back()]) {
        undominated_.push_back(rank);
      }
    }
    work_ += 3 * candidates_->count();
  }

  Run* run_;
  const presolve::Candidates* candidates_;
  std::vector<Index> ranks_;
  std::vector<double> entries_;
  std::vector<Index> undominated_;  // among the items left out, smallest first
  std::uint64_t work_ = 0;
};

}  // namespace

std::uint64_t offer_repaired(Run& run, const presolve::Candidates& candidates,
                             std::vector<Index> ranks) {
  // Each item's place in the order of density, so that a prefix can be read off already sorted.
  std::vector<std::pair<double, Index>> order;
  order.reserve(ranks.size());
  for (Index i = 0; i < ranks.size(); ++i) {
    order.emplace_back(candidates.sizes[ranks[i]] / candidates.rewards[ranks[i]], i);
  }
  std::ranges::sort(order);
  std::vector<Index> places(ranks.size());
  for (Index place = 0; place < order.size(); ++place) places[order[place].second] = place;
  const auto densest = [&](std::size_t count) {
    std::vector<Index> kept;
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      if (places[i] < count) kept.push_back(ranks[i]);
    }
    return kept;
  };

  const auto fits = [&](std::size_t count) {
    return run.admits(candidates.entries(densest(count)));
  };
  const std::size_t fitting =
      base::longest_fitting(ranks.size(), fits, [&] { return run.stop().requested(); });
  run.offer(candidates.solution(densest(fitting)));
  return 15 * ranks.size() * std::bit_width(ranks.size());
}

std::uint64_t offer_or_repair(Run& run, const presolve::Candidates& candidates,
                              const std::vector<Index>& ranks) {
  if (candidates.reward(ranks) <= run.reward() || run.offer(candidates.solution(ranks))) return 0;
  return offer_repaired(run, candidates, ranks);
}

std::uint64_t improve_by_swaps(Run& run, const presolve::Candidates& candidates,
                               std::uint64_t most_work) {
  SwapSearch search(run, candidates);
  const auto may_go_on = [&] { return search.work() < most_work && !run.stop().requested(); };
  for (bool improved = true; improved;) {
    improved = false;
    while (may_go_on() && search.improve(search.ranks().size())) improved = true;
    for (std::size_t position = search.ranks().size(); position-- > 0 && may_go_on();) {
      improved = search.improve(position) || improved;
    }
  }
  run.offer(candidates.solution(search.ranks()));
  return search.work();
}

}  // namespace normpack::automatic
