#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "normpack/view.hpp"

namespace normpack::model {

// What a choice, a base or a used machine adds to an entry.
struct Summand {
  std::uint64_t part = 0;
  Index entry = 0;
  Index machine = 0;
  double size = 0;

  [[nodiscard]] auto place() const { return std::tie(part, entry, machine); }
};

// Those above 0, sorted by place. Unless `by_part`, all are in part 0.
[[nodiscard]] std::vector<Summand> summands_of(const View& view, const Solution& solution,
                                               std::span<const Index> kept_open, bool by_part);

}  // namespace normpack::model
