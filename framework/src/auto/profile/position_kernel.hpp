#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace normpack::automatic {

// One candidate's step of the longest path, in place, over a run of positions k:
//
//   values[k] = max(values[k], gain - size x weights[k] + values[k + 1])
//
// It reads one value past the run, and sets `bit` in taken[k] where the second term wins.
struct PositionStep {
  double* values = nullptr;
  const double* weights = nullptr;
  std::uint64_t* taken = nullptr;
  std::size_t length = 0;
  double gain = 0;
  double size = 0;
  std::uint64_t bit = 0;
};

using PositionKernel = void (*)(const PositionStep&);

// The kernels that this processor can run, fastest first. All give the same bits.
[[nodiscard]] std::span<const PositionKernel> position_kernels();

}  // namespace normpack::automatic
