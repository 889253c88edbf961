#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/quick_random.hpp"
#include "kernels/knapsack/linear_knapsack.hpp"

// Whether at most so many columns cover every row.
namespace normpack::kernels {

struct SetCover {
  [[nodiscard]] std::vector<std::vector<Index>> rows_by_column() const;

  std::vector<std::vector<Index>> rows;  // each lists its columns
  Index column_count = 0;
};

// A local search with row weights, as Gao, Yao, Weise and Li's. It swaps the column that covers the
// least weight alone for the best one on some uncovered row, and raises the uncovered rows'
// weights.
[[nodiscard]] std::optional<std::vector<Index>> search_cover(const SetCover& cover,
                                                             std::size_t most,
                                                             std::span<const Index> start,
                                                             base::QuickRandom& random,
                                                             const WorkMeter& meter);

// Neither is set if the meter has stopped it.
struct CoverAnswer {
  std::optional<std::vector<Index>> columns = {};
  bool is_refuted = false;
};

// Branch and bound. A node drops dominated rows and columns, takes the Lagrangian bound
// sum u + sum over columns of min(0, 1 - u(column)), and fixes columns by reduced cost.
[[nodiscard]] CoverAnswer decide_cover(SetCover cover, std::size_t most, const WorkMeter& meter);

}  // namespace normpack::kernels
