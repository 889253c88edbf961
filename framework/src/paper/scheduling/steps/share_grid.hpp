#pragma once

#include <cstddef>
#include <cstdint>

#include "paper/buckets/reward_buckets.hpp"

namespace normpack::paper::ptas {

// The enumeration lemma. Of `parts` amounts that sum to at most `total`, each is guessed as a
// multiple of e x total / parts, so that together they lose at most e x total.
struct ShareGrid {
  ScaledTotal total = 1;
  std::size_t parts = 1;
  std::uint64_t precision = 1;

  // The count that is guessed for `count` things of this value: at most `count`, and its own guess.
  [[nodiscard]] std::size_t round_down(std::size_t count, ScaledTotal value = 1) const {
    const ScaledTotal scaled_value = value * precision * parts;
    if (total == 0 || scaled_value == 0) return 0;
    const ScaledTotal shares = count * scaled_value / total;
    return static_cast<std::size_t>(((shares * total) + scaled_value - 1) / scaled_value);
  }
};

}  // namespace normpack::paper::ptas
