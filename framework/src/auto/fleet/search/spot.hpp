#pragma once

#include <limits>

#include "auto/fleet/fleet_model.hpp"

namespace normpack::automatic {

constexpr Index nowhere = std::numeric_limits<Index>::max();

// A pick with a copy of its job's data, which saves a cache miss at each step of a move.
struct Spot {
  Index machine = nowhere;
  Index job = 0;
  Index kind = 0;
  double size = 0;
  double reward = 0;

  [[nodiscard]] static Spot of(const FleetModel& model, Pick pick) {
    const EligibleJob& own = model.job(pick);
    return {pick.machine, pick.job, own.kind, own.size, own.reward};
  }
  [[nodiscard]] Pick pick() const { return {machine, job}; }
};

}  // namespace normpack::automatic
