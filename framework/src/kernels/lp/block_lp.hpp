#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "normpack/oracles/milp_solver.hpp"

namespace normpack::kernels {

enum class Fixing : std::uint8_t { free, zero, one };

// maximise  offset + c x  subject to  A x <= b,  x >= 0,  and x(block) <= 1 for each block of
// adjacent columns. A block of one column is a bound, and a longer one a multiple-choice row. That
// of a required block is an equation.
struct BlockLp {
  // From rows with only an upper limit, and columns that start at 0, which become shares of their
  // upper bounds. `first_blocks` holds the first column of each block and the end of the last; each
  // later column is a block by itself.
  [[nodiscard]] static BlockLp of(const LinearModel& model, std::span<const Index> first_blocks);

  [[nodiscard]] std::size_t column_count() const { return objective.size(); }
  [[nodiscard]] std::size_t block_count() const { return blocks.size() - 1; }
  [[nodiscard]] bool is_required(std::size_t block) const {
    return block < required.size() && required[block];
  }
  // About the nanoseconds of one pass over the matrix.
  [[nodiscard]] std::uint64_t pass_work() const {
    return 20 + rows.size() + (2 * (column_count() + limits.size()));
  }
  [[nodiscard]] std::size_t bytes() const {
    return (12 * rows.size()) + (32 * (column_count() + limits.size()));
  }

  // Only for a coefficient that the matrix has a place for.
  void set(Index row, Index column, double value);

  // On the free columns, in their order; none if a row cannot hold. Beside a column that is fixed
  // to 1, the rest of its block must be fixed to 0.
  [[nodiscard]] std::optional<BlockLp> restricted(std::span<const Fixing> fixings) const;

  // The Lagrangian bound for any y >= 0,  y b + sum over blocks of max(0, max_j (c - y A)_j),  plus
  // a margin for rounding; infinite on overflow. The margin also covers each sum of the reduced
  // costs, which go to `reduced`, that takes at most two from a block.
  [[nodiscard]] double bound(std::span<const double> multipliers,
                             std::vector<double>& reduced) const;

  double offset = 0;
  std::vector<double> objective;
  std::vector<double> limits;
  std::vector<Index> blocks{0};
  std::vector<bool> required;  // by block; those past its end are not
  // A, by column.
  std::vector<std::size_t> starts{0};
  std::vector<Index> rows;
  std::vector<double> values;
};

}  // namespace normpack::kernels
