#pragma once

#include <vector>

#include "contracts/dice.hpp"
#include "contracts/rows.hpp"
#include "normpack/value.hpp"

// The standard components from which the problems of cases are built. Each function returns one as
// a config writes it, and adds the cells that it reads.
namespace normpack::contracts {

[[nodiscard]] Value stock_system(Dice& dice, std::vector<Cells>& cells);
[[nodiscard]] Value stock_submodular_reward(Dice& dice, std::vector<Cells>& cells);
[[nodiscard]] Value stock_norm(Dice& dice, bool must_be_true);
// Reads the table `items`.
[[nodiscard]] Value stock_fleet(Dice& dice, std::vector<Cells>& cells);

}  // namespace normpack::contracts
