#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/mdkp/relaxation.hpp"

namespace normpack::kernels::mdkp {

// The rows, divided into blocks that share no item, and the linking rows that would join them.
struct Blocks {
  struct Block {
    std::vector<Index> items;  // rising
    std::vector<Index> rows;
  };

  std::vector<Block> blocks;
  std::vector<Index> linking_rows;
  std::vector<Index> loose_items;  // in no block
};

// Takes the sparsest rows first, and calls a row linking if it meets two blocks.
[[nodiscard]] Blocks find_blocks(const Instance& instance);

// The Lagrangian relaxation of the linking rows. Each block is solved by branch and bound, so the
// bound is below that of the linear relaxation, and exact if nothing links them. The multipliers
// start at the linear relaxation's, and move by Polyak's subgradient steps.
class BlockRelaxation {
 public:
  // All profits are multiples of `profit_step`, unless that is 0.
  BlockRelaxation(const Relaxation& relaxation, const Blocks& blocks, double profit_step);

  // Solves each block once, offers the union if it fits, and moves the multipliers. Returns a bound
  // in the caller's units. If it is exact, it has no margin for the rounding of its own sum.
  [[nodiscard]] double solve(std::span<const Index> incumbent, Monitor& monitor);
  [[nodiscard]] bool has_converged() const { return has_converged_; }

 private:
  struct Answer {
    double bound = 0;
    bool is_exact = true;
  };

  [[nodiscard]] Answer solve_block(const Blocks::Block& block, std::span<const Index> incumbent,
                                   double profit_step, Monitor& monitor);
  void move_multipliers(const Totals& totals, double bound, double target);

  const Instance* instance_;
  const Blocks* blocks_;
  double profit_step_;
  std::vector<double> multipliers_;  // by row; 0 but for the linking ones
  std::vector<Index> chosen_;        // in this round
  std::uint64_t work_per_block_ = 100'000;
  double best_bound_;
  double step_factor_ = 0.5;
  bool has_converged_ = false;
};

}  // namespace normpack::kernels::mdkp
