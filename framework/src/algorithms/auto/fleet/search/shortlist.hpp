#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "algorithms/auto/fleet/search/guide.hpp"
#include "algorithms/auto/fleet/search/spot.hpp"

namespace normpack {

// The offers on open machines that lose least, at the guide's prices, against their job's best
// choice. The search moves jobs only to these, or out.
struct Shortlist {
  std::vector<std::vector<Spot>> by_menu;  // smallest first
  std::vector<Spot> by_kind;               // with a shared menu, one stands for all machines
  std::vector<Index> kind_starts;
  std::vector<Spot> contested;  // those whose job has another choice on the list
  double typical_regret = 0;

  // `breadth` is about how many second choices are listed for each job that the prices serve.
  Shortlist(const FleetModel& model, const Guide& guide, double breadth);

  [[nodiscard]] std::span<const Spot> of_kind(Index kind) const {
    return {by_kind.data() + kind_starts[kind], by_kind.data() + kind_starts[kind + 1]};
  }
};

}  // namespace normpack
