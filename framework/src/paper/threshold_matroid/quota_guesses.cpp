#include "paper/threshold_matroid/quota_guesses.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "parallel/packing.hpp"
#include "presolve/selection/count_bound.hpp"

namespace normpack::paper {
namespace {

constexpr std::uint64_t work_per_entry = 10;
constexpr std::uint64_t work_per_bounded_item = 40;

}  // namespace

QuotaGuesses::QuotaGuesses(const presolve::Candidates& candidates, const ThresholdGrid& grid,
                           std::vector<Index> ceilings, QuotaCompletion complete)
    : candidates_(&candidates),
      grid_(&grid),
      ceilings_(std::move(ceilings)),
      complete_(std::move(complete)),
      quotas_(grid.class_count()) {}

void QuotaGuesses::follow(const Solution& suggestion, GuessSearch& search) {
  const ClassQuotas assumed = grid_->guess_for(candidates_->ranks(suggestion));
  if (!fits(assumed, search)) return;
  complete_(assumed, search);

  // That guess seldom uses all of the violation. Each round lets every class grow by a step.
  ClassQuotas quotas = assumed;
  for (bool raised = true; raised;) {
    raised = false;
    for (std::size_t size_class = quotas.size(); size_class-- > 0 && search.goes_on();) {
      raised = raise(quotas, size_class, search) || raised;
    }
  }
  if (quotas != assumed && search.goes_on()) complete_(quotas, search);
}

bool QuotaGuesses::advance(GuessSearch& search) {
  // Until there is a solution, no bound can prune.
  const double bound =
      search.run().reward() > 0 ? bound_of_fixed(search) : std::numeric_limits<double>::infinity();
  if (search.run().can_improve(bound)) {
    if (fixed_ < quotas_.size()) {
      fix_next_class(search);
      return true;
    }
    const bool is_covered = can_be_raised(search);
    if (search.run().stop().requested()) return true;
    if (!is_covered)
      closed_bound_ = std::max(closed_bound_, std::min(bound, complete_(quotas_, search)));
  }
  return backtrack();
}

// The lower quotas of the largest class that has any. The class fixed last may yet be pruned.
std::optional<parallel::PackedNode> QuotaGuesses::give_part(double /*least_bound*/,
                                                            const GuessSearch& /*search*/) {
  for (std::size_t size_class = pinned_; size_class + 1 < fixed_; ++size_class) {
    if (!can_be_lowered(size_class)) continue;
    pinned_ = size_class + 1;
    return parallel::PackedNode{parallel::no_bound, parallel::pack_parts(quotas_, size_class)};
  }
  return std::nullopt;
}

void QuotaGuesses::take_part(const parallel::PackedNode& part) {
  parallel::unpack_parts(part.bytes, quotas_, pinned_);
  lower(pinned_);
  fixed_ = pinned_ + 1;
}

bool QuotaGuesses::fits(const ClassQuotas& quotas, GuessSearch& search) const {
  const std::vector<double> envelope = grid_->envelope(quotas);
  search.spend(work_per_entry * (envelope.size() + quotas.size()));
  return search.run().tolerates(envelope);
}

// No feasible set needs more than the class's ceiling, or than the earlier quotas and its items.
std::size_t QuotaGuesses::highest_step(const ClassQuotas& quotas, std::size_t size_class) const {
  ClassQuotas lifted = quotas;
  lifted[size_class] = ceilings_[grid_->end_of(size_class)];
  const std::size_t needed = grid_->reachable(std::move(lifted))[size_class];
  return grid_->step_for(std::max(needed, size_class > 0 ? quotas[size_class - 1] : 0));
}

bool QuotaGuesses::raise(ClassQuotas& quotas, std::size_t size_class, GuessSearch& search) const {
  const std::size_t step = grid_->step_for(quotas[size_class]) + 1;
  search.spend(quotas.size());
  if (step > highest_step(quotas, size_class)) return false;
  ClassQuotas raised = quotas;
  for (std::size_t later = size_class; later < raised.size(); ++later) {
    raised[later] = std::max(raised[later], grid_->steps()[step]);
  }
  if (!fits(raised, search)) return false;
  quotas = std::move(raised);
  return true;
}

bool QuotaGuesses::can_be_raised(GuessSearch& search) const {
  ClassQuotas quotas = quotas_;
  for (std::size_t size_class = quotas.size();
       size_class-- > 0 && !search.run().stop().requested();) {
    if (raise(quotas, size_class, search)) return true;
  }
  return false;
}

// The best reward under the fixed quotas and the ceilings, with no regard to the system.
double QuotaGuesses::bound_of_fixed(GuessSearch& search) const {
  search.spend(work_per_bounded_item * candidates_->count());
  std::vector<Index> ceilings = ceilings_;
  for (std::size_t size_class = 0; size_class < fixed_; ++size_class) {
    Index& ceiling = ceilings[grid_->end_of(size_class)];
    ceiling = std::min(ceiling, static_cast<Index>(quotas_[size_class]));
  }
  return presolve::best_reward_under(*candidates_, ceilings);
}

// Bisects for the highest quota that fits.
void QuotaGuesses::fix_next_class(GuessSearch& search) {
  std::size_t lowest = grid_->step_for(quotas_[fixed_]);
  std::size_t highest = highest_step(quotas_, fixed_);
  while (lowest < highest) {
    const std::size_t middle = std::midpoint(highest, lowest);
    set_from(fixed_, middle);
    if (fits(quotas_, search)) {
      lowest = middle;
    } else {
      highest = middle - 1;
    }
  }
  set_from(fixed_++, lowest);
}

void QuotaGuesses::set_from(std::size_t size_class, std::size_t step) {
  std::ranges::fill(std::span(quotas_).subspan(size_class), grid_->steps()[step]);
}

bool QuotaGuesses::can_be_lowered(std::size_t size_class) const {
  return quotas_[size_class] > (size_class > 0 ? quotas_[size_class - 1] : 0);
}

void QuotaGuesses::lower(std::size_t size_class) {
  set_from(size_class, grid_->step_for(quotas_[size_class]) - 1);
}

// Lowers the last quota that lies above the one before it. False if there is none. The one fixed
// last is skipped: it was pruned, and a lower one would be too, or no later class could use the
// room.
bool QuotaGuesses::backtrack() {
  if (fixed_ > 0) --fixed_;
  for (; fixed_ > pinned_; --fixed_) {
    if (can_be_lowered(fixed_ - 1)) {
      lower(fixed_ - 1);
      return true;
    }
  }
  return false;
}

}  // namespace normpack::paper
