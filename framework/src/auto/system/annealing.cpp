#include "auto/system/annealing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <random>

#include "auto/heuristics/tangent_rows.hpp"
#include "auto/system/budget_penalty.hpp"
#include "auto/system/independent_set.hpp"
#include "auto/system/system_multipliers.hpp"

namespace normpack::automatic {
namespace {

class Annealing {
 public:
  Annealing(const SystemModel& model, const AnnealingPlan& plan, const Stop& stop)
      : model_(&model),
        plan_(&plan),
        rewards_(model.candidates().rewards),
        set_(model),
        penalty_(model.candidates(), plan.rows, plan.budget_multipliers),
        random_(static_cast<std::uint32_t>(std::mt19937_64(plan.seed)())),
        changed_(rewards_.size()) {
    set_.add_greedily(plan.start, stop);
    best_.resize(rewards_.size());
    for (const Index rank : set_.ranks()) note_change(rank);
    if (!model.unlisted_parts().empty()) {
      rank_of_.resize(std::ranges::max(model.candidates().items) + std::size_t{1});
      for (Index rank = 0; rank < rewards_.size(); ++rank)
        rank_of_[model.candidates().items[rank]] = rank;
    }
    choose_core();
  }

  Proposal run(const Stop& stop) {
    const std::uint64_t move_work = 60 + std::min<std::size_t>(100, rewards_.size() / 500) +
                                    (8 * plan_->rows.size()) +
                                    (8 * model_->unlisted_work(set_.size()));
    const std::uint64_t stage_work = (10 * rewards_.size() * (2 + plan_->rows.size())) + 1000;
    const std::uint64_t stages = std::clamp<std::uint64_t>(plan_->work / (5 * stage_work), 10, 300);
    const std::uint64_t moves = 1 + (plan_->work / stages / move_work);
    const std::uint64_t moves_between_checks = 1 + (1'000'000 / move_work);
    for (std::uint64_t stage = 0; stage < stages; ++stage) {
      start_stage(static_cast<double>(stage) / static_cast<double>(stages - 1));
      for (std::uint64_t move = 0; move < moves; ++move) {
        if (move % moves_between_checks == 0 && stop.requested()) return proposal(0);
        try_move();
      }
    }
    return proposal(stages * (stage_work + (moves * move_work)));
  }

 private:
  // The candidates with the highest reduced rewards, and the spread of those.
  void choose_core() {
    const std::vector<Index> members = set_.ranks();
    penalty_.fix_thresholds(plan_->profile);
    std::vector<double> gains = system_charges(*model_, plan_->system_multipliers);
    for (Index rank = 0; rank < gains.size(); ++rank) {
      gains[rank] = rewards_[rank] - gains[rank] - penalty_.priced_cost(rank);
    }
    core_ = best_first(gains, -std::numeric_limits<double>::infinity());
    if (core_.empty()) core_ = {0};
    core_.resize(std::min(core_.size(), 30 + (4 * members.size())));
    const auto gain_at = [&](std::size_t place) {
      return gains[core_[std::min(place, core_.size() - 1)]];
    };
    spread_ = gain_at(members.size() / 2) - gain_at(2 * members.size() + 5);
    spread_ = std::max(spread_, 1e-3 * rewards_[core_.front()]);
    std::erase_if(core_, [&](Index rank) { return set_.holds(rank); });
    core_.insert(core_.end(), members.begin(), members.end());
  }

  // The run starts and ends cold and with no credits: first to repair the start, last to fill the
  // slack. Thresholds that moved earlier would drift, since many profiles tie at these multipliers.
  void start_stage(double progress) {
    const bool cold = progress < 0.1 || progress > 0.85;
    const double cooled = cold ? 1 : (progress - 0.1) / 0.75;
    const bool follows_profile = progress > 0.92;
    temperature_ = plan_->heat * spread_ * std::pow(0.25, cooled);
    const double wander = std::pow(0.2, cooled);
    const double slack_cost =
        cold ? std::numeric_limits<double>::infinity() : 2 * temperature_ * std::pow(6, cooled);

    std::vector<double> credits(model_->row_count());
    for (std::size_t row = 0; row < credits.size(); ++row) {
      credits[row] = std::max(0.0, plan_->system_multipliers[row] - slack_cost);
    }
    values_ = system_charges(*model_, credits, true);
    for (std::size_t rank = 0; rank < values_.size(); ++rank)
      values_[rank] = rewards_[rank] - values_[rank];
    members_ = set_.ranks();
    reward_ = model_->candidates().reward(members_);
    if (follows_profile) penalty_.fix_thresholds(profile_of(model_->candidates(), members_));
    penalty_.refresh(members_, temperature_, wander);
    keep_if_best();
  }

  std::size_t draw(std::size_t count) { return random_() * count >> 31; }

  // Drawn in batches, so that on a large problem their cache misses overlap.
  Index next_entering() {
    if (batch_left_ > 0) return batch_[--batch_left_];
    for (Index& rank : batch_) rank = core_[draw(core_.size())];
    constexpr std::size_t most_in_cache = 30'000;
    if (rewards_.size() > most_in_cache) fetch_batch();
    batch_left_ = batch_.size() - 1;
    return batch_.back();
  }

  void fetch_batch() const {
    const auto fetch = [&](Index rank) {
      __builtin_prefetch(&values_[rank]);
      penalty_.fetch(rank);
    };
    for (const Index rank : batch_) {
      __builtin_prefetch(model_->rows_of(rank).data());
      fetch(rank);
    }
    for (const Index rank : batch_) {
      for (const Index row : model_->rows_of(rank)) __builtin_prefetch(set_.members_of(row).data());
    }
    for (const Index rank : batch_) {
      for (const Index row : model_->rows_of(rank)) {
        const std::span<const Index> members = set_.members_of(row);
        const Index blocker = members.size() == 1 ? members[0] : rank;
        __builtin_prefetch(model_->rows_of(blocker).data());
        fetch(blocker);
      }
    }
  }

  void try_move() {
    const Index entering = next_entering();
    leaving_.clear();
    if (set_.holds(entering)) {
      leaving_.push_back(entering);
      if (!accepts(std::nullopt)) return;
      set_.remove(entering);
      commit(std::nullopt);
      return;
    }

    clear_rows_for(entering);
    // With a tight budget, a candidate seldom gets in unless another makes room.
    if (leaving_.empty() && !members_.empty() && draw(4) != 0 &&
        (model_->unlisted_parts().empty() || set_.can_add(entering))) {
      if (const Index other = members_[draw(members_.size())]; set_.holds(other))
        leaving_.push_back(other);
    }
    std::size_t removed = 0;
    const bool accepted = clear_unlisted_for(entering, removed) && accepts(entering);
    if (!accepted) {
      while (removed > 0) set_.add(leaving_[--removed]);
      return;
    }
    while (removed < leaving_.size()) set_.remove(leaving_[removed++]);
    set_.add(entering);
    commit(entering);
  }

  // Picks a member to leave each full row, unless one that is leaving lies in it.
  void clear_rows_for(Index entering) {
    for (const Index row : model_->rows_of(entering)) {
      const std::span<const Index> members = set_.members_of(row);
      if (members.size() < model_->capacity(row)) continue;
      const auto lies_in_row = [&](Index rank) {
        return std::ranges::count(model_->rows_of(rank), row) > 0;
      };
      if (std::ranges::any_of(leaving_, lies_in_row)) continue;
      leaving_.push_back(members.size() == 1 ? members[0] : members[draw(members.size())]);
    }
  }

  // The same for the unlisted parts. It has to take the first `removed` leavers out to ask them.
  bool clear_unlisted_for(Index entering, std::size_t& removed) {
    const Index item = model_->candidates().items[entering];
    const auto states = set_.unlisted_states();
    for (std::size_t part = 0; part < states.size(); ++part) {
      while (!states[part]->can_add(item)) {
        if (removed < leaving_.size()) {
          while (removed < leaving_.size()) set_.remove(leaving_[removed++]);
          continue;
        }
        const std::vector<Index> blockers = states[part]->blockers(item);
        if (blockers.empty()) return false;
        leaving_.push_back(rank_of_[blockers[draw(blockers.size())]]);
        if (model_->unlisted_parts()[part]->is_matroid()) break;
      }
    }
    return true;
  }

  bool accepts(std::optional<Index> entering) {
    double gain = entering ? values_[*entering] : 0;
    for (const Index rank : leaving_) gain -= values_[rank];
    gain -= penalty_.evaluate_move(entering, leaving_);
    if (gain >= 0 || gain < -12 * temperature_) return gain >= 0;
    return static_cast<double>(random_()) < 0x1p31 * std::exp(gain / temperature_);
  }

  void commit(std::optional<Index> entering) {
    penalty_.make_move();
    for (const Index rank : leaving_) {
      reward_ -= rewards_[rank];
      note_change(rank);
    }
    if (entering) {
      reward_ += rewards_[*entering];
      note_change(*entering);
      if (members_.size() < 2 * set_.size()) members_.push_back(*entering);
    }
    keep_if_best();
  }

  void note_change(Index rank) {
    if (!changed_[rank]) changes_.push_back(rank);
    changed_[rank] = true;
  }

  void keep_if_best() {
    if (reward_ <= best_reward_ || !penalty_.fits()) return;
    best_reward_ = reward_;
    for (const Index rank : changes_) {
      best_[rank] = set_.holds(rank);
      changed_[rank] = false;
    }
    changes_.clear();
  }

  [[nodiscard]] Proposal proposal(std::uint64_t work) const {
    Proposal found{.ranks = {}, .work = work + (100 * rewards_.size())};
    for (Index rank = 0; rank < best_.size(); ++rank) {
      if (best_reward_ > 0 ? best_[rank] : set_.holds(rank)) found.ranks.push_back(rank);
    }
    return found;
  }

  const SystemModel* model_;
  const AnnealingPlan* plan_;
  std::span<const double> rewards_;
  std::vector<Index> rank_of_;
  IndependentSet set_;
  BudgetPenalty penalty_;
  std::minstd_rand random_;

  std::vector<Index> core_;
  std::array<Index, 32> batch_{};
  std::size_t batch_left_ = 0;
  double spread_ = 0;
  double temperature_ = 0;
  std::vector<double> values_;  // rewards less the credits of the room that they take
  std::vector<Index> members_;  // to draw from; some may have left
  std::vector<Index> leaving_;
  double reward_ = 0;

  std::vector<bool> best_;
  double best_reward_ = 0;
  std::vector<Index> changes_;  // since the best, each once
  std::vector<bool> changed_;
};

}  // namespace

Proposal anneal(const SystemModel& model, const AnnealingPlan& plan, const Stop& stop) {
  return Annealing(model, plan, stop).run(stop);
}

}  // namespace normpack::automatic
