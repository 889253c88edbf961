#include "auto/profile/position_kernel.hpp"

#include <cstring>
#include <vector>

namespace normpack::automatic {
namespace {

// Two lanes are SSE2 or NEON, which every x86-64 or 64-bit ARM processor has.
using TwoValues = double __attribute__((vector_size(16)));
using TwoWords = std::uint64_t __attribute__((vector_size(16)));

// Inlined, so that it is compiled for its caller's instruction set.
template <class Values, class Words>
[[gnu::always_inline]] inline void step_in_lanes(PositionStep step) {
  constexpr std::size_t lanes = sizeof(Values) / sizeof(double);
  std::size_t k = 0;
  for (; k + lanes <= step.length; k += lanes) {
    Values skip;
    Values take;
    Values weights;
    Words taken;
    std::memcpy(&skip, step.values + k, sizeof skip);
    std::memcpy(&take, step.values + k + 1, sizeof take);
    std::memcpy(&weights, step.weights + k, sizeof weights);
    std::memcpy(&taken, step.taken + k, sizeof taken);
    take += step.gain - (step.size * weights);
    const auto wins = take > skip;
    skip = wins ? take : skip;
    taken |= __builtin_convertvector(wins, Words) & step.bit;
    std::memcpy(step.values + k, &skip, sizeof skip);
    std::memcpy(step.taken + k, &taken, sizeof taken);
  }
  for (; k < step.length; ++k) {
    const double take = step.values[k + 1] + (step.gain - (step.size * step.weights[k]));
    const bool wins = take > step.values[k];
    step.values[k] = wins ? take : step.values[k];
    step.taken[k] |= step.bit * static_cast<std::uint64_t>(wins);
  }
}

void step_baseline(const PositionStep& step) { step_in_lanes<TwoValues, TwoWords>(step); }

#ifdef __x86_64__
using FourValues = double __attribute__((vector_size(32)));
using FourWords = std::uint64_t __attribute__((vector_size(32)));

[[gnu::target("avx2")]] void step_avx2(const PositionStep& step) {
  step_in_lanes<FourValues, FourWords>(step);
}
#endif

std::vector<PositionKernel> supported_kernels() {
  std::vector<PositionKernel> kernels;
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) kernels.push_back(step_avx2);
#endif
  kernels.push_back(step_baseline);
  return kernels;
}

}  // namespace

std::span<const PositionKernel> position_kernels() {
  static const std::vector<PositionKernel> kernels = supported_kernels();
  return kernels;
}

}  // namespace normpack::automatic
