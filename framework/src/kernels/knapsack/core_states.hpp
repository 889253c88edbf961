#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::kernels {

// The states of the dynamic program for max r x subject to w x <= C: the undominated pairs (w x, r
// x) reached by flipping core items in a starting solution. Both rise along the list, and a state
// may be over the capacity. Adding an item to the core is one merge, in O(states).
class CoreStates {
 public:
  struct State {
    double weight = 0;
    double reward = 0;
    std::uint32_t recent_flips = 0;  // a bit for each item of the current window
    std::uint32_t earlier = 0;       // the record of the windows before it
  };

  // A linear bound on what a state can still earn.
  struct Outlook {
    double capacity = 0;
    double gain_rate = 0;  // the most that spare weight earns
    double loss_rate = 0;  // the least that shedding weight costs; may be infinite

    [[nodiscard]] double bound(const State& state) const {
      const double room = capacity - state.weight;
      return state.reward + (room * (room >= 0 ? gain_rate : loss_rate));
    }
  };

  struct Thinning {
    double loss = 0;        // each dropped state has a lighter one within this much reward
    double best_bound = 0;  // among the dropped states
  };

  CoreStates(double weight, double reward);

  [[nodiscard]] std::span<const State> states() const { return states_; }

  // Lets every state flip one more item, and keeps those whose bound is above `cutoff`.
  void branch(Index item, double weight_change, double reward_change, const Outlook& outlook,
              double cutoff);
  // Leaves at most about `count` states, evenly spread in reward.
  Thinning thin(std::size_t count, const Outlook& outlook);
  [[nodiscard]] std::vector<Index> flipped_items(const State& state) const;
  [[nodiscard]] std::size_t record_count() const { return records_.size(); }

 private:
  struct Record {
    std::uint32_t flips = 0;
    std::uint32_t earlier = 0;
    std::uint32_t window = 0;
  };

  void close_window();
  void drop_unused_records();

  std::vector<State> states_;
  std::vector<State> merged_;
  std::vector<Index> core_;
  std::vector<Record> records_{Record{}};  // the first stands for no flips
  std::size_t records_after_sweep_ = 1;
};

}  // namespace normpack::kernels
