#pragma once

#include <cstdint>
#include <span>

#include "base/quick_random.hpp"
#include "kernels/mdkp/relaxation.hpp"

namespace normpack::kernels::mdkp {

// Large neighbourhood search: frees some items of a solution, drawn mostly from the core, and
// solves for them by branch and bound. Their number follows what the work allows. Where rows are
// sparse, items help each other only if they share one, so half of the time all come from a few
// rows.
class NeighbourhoodSearch {
 public:
  explicit NeighbourhoodSearch(std::uint64_t seed) : random_(seed) {}

  void improve(const Relaxation& relaxation, std::span<const Index> solution, std::uint64_t work,
               Monitor& monitor);

 private:
  base::QuickRandom random_;
  double size_anywhere_ = 25;
  double size_in_rows_ = 25;
};

}  // namespace normpack::kernels::mdkp
