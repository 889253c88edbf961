#pragma once

#include <memory>
#include <span>
#include <vector>

#include "auto/system/system_model.hpp"
#include "normpack/stop.hpp"

namespace normpack::automatic {

// An independent set of ranked candidates that changes one at a time.
class IndependentSet {
 public:
  explicit IndependentSet(const SystemModel& model);

  [[nodiscard]] bool holds(Index rank) const { return held_[rank] != 0; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<const Index> members_of(std::size_t row) const {
    return {members_.data() + starts_[row], loads_[row]};
  }
  [[nodiscard]] std::span<const std::unique_ptr<SystemState>> unlisted_states() const {
    return states_;
  }
  [[nodiscard]] std::vector<Index> ranks() const;

  [[nodiscard]] bool can_add(Index rank);
  void add(Index rank);
  void remove(Index rank);
  // Adds each that can be added, in order, until a stop.
  void add_greedily(std::span<const Index> order, const Stop& stop);

 private:
  const SystemModel* model_;
  std::vector<std::uint8_t> held_;
  std::size_t size_ = 0;
  std::vector<std::size_t> starts_;  // by row, into members_
  std::vector<Index> loads_;
  std::vector<Index> members_;
  std::vector<std::unique_ptr<SystemState>> states_;
};

// The ranks whose score is above `least`, highest first.
[[nodiscard]] std::vector<Index> best_first(std::span<const double> scores, double least);

}  // namespace normpack::automatic
