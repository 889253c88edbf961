#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "normpack/component.hpp"

// A minimum-cost circulation, by LEMON's network simplex. All arithmetic is on integers, so an
// optimum and a proof of infeasibility are exact.
namespace normpack::kernels {

struct FlowArc {
  Index from = 0;
  Index to = 0;
  std::int64_t least = 0;
  std::int64_t most = 0;
  std::int64_t cost = 0;  // the magnitudes may total at most 2^59
};

struct Circulation {
  enum class Status : std::uint8_t { optimal, infeasible, stopped };

  Status status = Status::stopped;
  std::vector<std::int64_t> flows = {};  // by arc, if optimal
};

// Tells `goes_on` of its work, about every 100 microseconds, and stops if that returns false.
[[nodiscard]] Circulation cheapest_circulation(Index node_count, std::span<const FlowArc> arcs,
                                               const std::function<bool(std::uint64_t)>& goes_on);

}  // namespace normpack::kernels
