#pragma once

#include <cstddef>
#include <string>

#include "kernels/mdkp/branching.hpp"
#include "parallel/packing.hpp"

namespace normpack::automatic {

// A node as SharedNodes keeps it. Every rank solves the same relaxation, so it means the same
// there.
struct KnapsackNode : kernels::mdkp::Node {
  [[nodiscard]] std::size_t bytes() const {
    constexpr std::size_t allocations = 32;
    return (2 * sizeof(*this)) + allocations + (sizeof(Index) * (flips.size() + free.size()));
  }
  [[nodiscard]] std::string packed() const {
    return parallel::pack_parts(bound, flips, free, left_out.lowest, left_out.highest);
  }
  void unpack(const std::string& packed_bytes) {
    parallel::unpack_parts(packed_bytes, bound, flips, free, left_out.lowest, left_out.highest);
  }
};

}  // namespace normpack::automatic
