#include "auto/submodular/tabu_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>
#include <tuple>
#include <utility>

#include "auto/heuristics/oracle_moves.hpp"
#include "auto/heuristics/tangent_rows.hpp"
#include "auto/submodular/blended_rows.hpp"
#include "auto/submodular/marginals.hpp"
#include "auto/system/independent_set.hpp"
#include "base/indices.hpp"
#include "base/quick_random.hpp"
#include "model/valuing_time.hpp"
#include "run/time_left.hpp"

namespace normpack::automatic {
namespace {

constexpr Index no_flip = std::numeric_limits<Index>::max();

class TabuSearch {
 public:
  TabuSearch(Run& run, const SystemModel& model, const TabuPlan& plan)
      : run_(&run),
        model_(&model),
        count_(model.candidates().count()),
        marginals_(*run.problem().reward, model),
        set_(model),
        rows_(model.candidates(), plan.rows, plan.multipliers),
        random_(plan.seed),
        order_(base::indices_below(count_)),
        slots_(order_),
        tabu_until_(count_),
        in_best_(count_),
        flat_share_(model.restricts_nothing() ? 1e-6 : std::pow(100, random_.fraction()) / 30),
        work_((100 * count_) + (20 * model.entry_count())) {
    for (std::size_t k = 0; k < count_; ++k) move_to_slot(order_[k + random_.below(count_ - k)], k);
    rows_.fix(plan.profile, {}, flat_share_);
  }

  void fill_greedily(std::span<const Index> start) {
    for (const Index rank : start) {
      if (must_stop()) return;
      flip(rank);
    }
    std::priority_queue<std::pair<double, Index>> densest;
    for (Index rank = 0; rank < count_; ++rank) {
      if (!marginals_.holds(rank))
        densest.emplace(model_->candidates().rewards[rank] / rows_.cost(rank), rank);
    }
    while (!densest.empty() && !must_stop()) {
      const Index rank = densest.top().second;
      densest.pop();
      if (!rows_.fit_after(rank, 1) || !set_.can_add(rank)) continue;
      work_ += 60 + marginals_.work(members_);
      const double density = marginals_.of(rank) / rows_.cost(rank);
      if (density <= 0) continue;
      if (densest.empty() || density >= densest.top().first) {
        flip(rank);
        if (members_ >= next_offer_ && is_slow_to_value(members_)) {
          offer_best();
          next_offer_ = members_ + (members_ / 4);
        }
      } else {
        densest.emplace(density, rank);
      }
    }
  }

  void search(std::uint64_t most_work) {
    const double spread = std::sqrt(static_cast<double>(std::min(members_, count_ - members_)));
    tenure_ = 2 + static_cast<std::size_t>(spread * std::pow(8, random_.fraction()) / 2);
    const std::size_t steps_at_thresholds = 50 + (count_ / 20);
    for (const std::uint64_t last = work_ + most_work; work_ < last && !must_stop(); ++steps_) {
      if (steps_ % steps_at_thresholds == 0) {
        const std::vector<Index> ranks = set_.ranks();
        rows_.fix(profile_of(model_->candidates(), ranks), ranks, flat_share_);
        work_ += 30 * count_;
      }
      Index rank = rows_.fit() ? choose(members_, count_, 1) : no_flip;
      if (rank == no_flip) rank = choose(0, members_, -1);
      work_ += 50;
      if (rank == no_flip) continue;
      flip(rank);
      const std::size_t tenure = marginals_.holds(rank) ? (tenure_ + 1) / 2 : tenure_;
      tabu_until_[rank] = steps_ + 2 + random_.below(tenure);
    }
  }

  void offer_best() {
    std::vector<Index> ranks;
    for (Index rank = 0; rank < count_; ++rank) {
      if (in_best_[rank]) ranks.push_back(rank);
    }
    const presolve::Candidates& candidates = model_->candidates();
    if (is_too_late_to_value(ranks.size())) return;
    if (best_value_ > run_->reward() && !run_->offer(candidates.solution(ranks))) {
      work_ += offer_repaired(*run_, candidates, ranks);
    }
  }

  [[nodiscard]] std::uint64_t work() const { return work_; }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  // Valuing a set cannot be stopped, so one that takes long is offered as it grows, and only while
  // there is the time.
  [[nodiscard]] bool is_slow_to_value(std::size_t count) const {
    return model::valuing_seconds(*run_->problem().reward, count) > model::brief_seconds / 4;
  }

  [[nodiscard]] bool is_too_late_to_value(std::size_t count) const {
    const double left = run_->stop().cancelled() ? 0 : run::seconds_left(*run_);
    return model::valuing_seconds(*run_->problem().reward, count) > left + model::brief_seconds;
  }

  bool must_stop() {
    if (work_ < next_check_) return false;
    if (run_->stop().requested()) return true;
    next_check_ = work_ + 500'000;
    return false;
  }

  // Among a sample of order_[first, end): the flip that gives the best set yet (aspiration), or
  // else the best by density that is not tabu.
  Index choose(std::size_t first, std::size_t end, double sign) {
    const std::uint64_t each = marginals_.work(members_);
    const std::size_t seen = std::min(end - first, std::max<std::size_t>(24, 2000 / each));
    work_ += seen * each;
    Index aspirant = no_flip;
    Index densest = no_flip;
    double needed = (best_value_ * (1 + 1e-12)) - value_;
    double best_density = sign > 0 ? 0 : -std::numeric_limits<double>::infinity();
    std::size_t at = first + random_.below(end - first);
    for (std::size_t k = 0; k < seen; ++k, at = at + 1 < end ? at + 1 : first) {
      const Index rank = order_[at];
      const double change = sign * marginals_.of(rank);
      const bool is_aspirant = change > needed && rows_.fit_after(rank, sign);
      const bool is_densest =
          change > best_density * rows_.cost(rank) && tabu_until_[rank] <= steps_;
      if (!is_aspirant && !is_densest) continue;
      work_ += 10 + model_->unlisted_work(members_);
      if (sign > 0 && !set_.can_add(rank)) continue;
      if (is_aspirant) std::tie(aspirant, needed) = std::pair(rank, change);
      if (is_densest) std::tie(densest, best_density) = std::pair(rank, change / rows_.cost(rank));
    }
    return aspirant != no_flip ? aspirant : densest;
  }

  void move_to_slot(Index rank, std::size_t at) {
    const Index other = order_[at];
    order_[slots_[rank]] = other;
    slots_[other] = slots_[rank];
    order_[at] = rank;
    slots_[rank] = static_cast<Index>(at);
  }

  void flip(Index rank) {
    const double sign = marginals_.holds(rank) ? -1 : 1;
    value_ += sign * marginals_.of(rank);
    work_ += (2 * marginals_.work(members_)) + marginals_.flip(rank);
    rows_.change(rank, sign);
    sign > 0 ? set_.add(rank) : set_.remove(rank);
    move_to_slot(rank, sign > 0 ? members_++ : --members_);
    since_best_.push_back(rank);
    if (value_ <= best_value_ || !rows_.fit()) return;
    best_value_ = value_;
    for (const Index flipped : since_best_) in_best_[flipped] = marginals_.holds(flipped);
    since_best_.clear();
  }

  Run* run_;
  const SystemModel* model_;
  std::size_t count_;
  Marginals marginals_;
  IndependentSet set_;
  BlendedRows rows_;
  base::QuickRandom random_;
  std::vector<Index> order_;  // the members first
  std::vector<Index> slots_;
  std::size_t members_ = 0;
  std::vector<std::uint64_t> tabu_until_;
  std::vector<bool> in_best_;
  std::vector<Index> since_best_;
  double value_ = 0;
  double best_value_ = 0;
  double flat_share_;
  std::size_t next_offer_ = 0;  // members
  std::size_t tenure_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t work_;
  std::uint64_t next_check_ = 0;
};

}  // namespace

std::uint64_t search_with_tabu(Run& run, const SystemModel& model, const TabuPlan& plan) {
  TabuSearch search(run, model, plan);
  search.fill_greedily(plan.start);
  search.search(plan.work);
  search.offer_best();
  run.count("moves", search.steps());
  return search.work();
}

}  // namespace normpack::automatic
