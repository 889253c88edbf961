#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "auto/system/system_model.hpp"
#include "normpack/reward_shapes.hpp"

namespace normpack::automatic {

// Each candidate's marginal gain for a changing set, or a member's marginal loss. For a coverage
// reward all are kept up to date; otherwise the reward's state is asked.
class Marginals {
 public:
  Marginals(const Reward& reward, const SystemModel& model);

  [[nodiscard]] bool holds(Index rank) const { return held_[rank] != 0; }
  [[nodiscard]] double of(Index rank) {
    if (!state_) return kept_[rank];
    const Index item = candidates_->items[rank];
    return holds(rank) ? state_->loss(item) : state_->gain(item);
  }
  // Returns about the nanoseconds spent.
  std::uint64_t flip(Index rank);
  // Of a call to `of`.
  [[nodiscard]] std::uint64_t work(std::size_t members) const;

 private:
  struct Topic {
    double worth = 0;
    Index holders = 0;
    Index rank_xor = 0;  // their exclusive or, which names a sole holder
    const std::vector<Index>* ranks = nullptr;
  };

  const Reward* reward_;
  const presolve::Candidates* candidates_;
  std::unique_ptr<RewardState> state_;
  std::vector<char> held_;
  std::vector<double> kept_;
  std::vector<Topic> topics_;
  std::vector<std::vector<Index>> topics_of_;
};

}  // namespace normpack::automatic
