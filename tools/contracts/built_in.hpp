#pragma once

#include <vector>

#include "contracts/random_source.hpp"
#include "contracts/rows.hpp"
#include "normpack/value.hpp"

// The standard components from which the problems of cases are built. Each function returns one as
// a config writes it, and adds the cells that it reads.
namespace normpack::contracts {

[[nodiscard]] Value built_in_system(RandomSource& random, std::vector<Cells>& cells);
[[nodiscard]] Value built_in_submodular_reward(RandomSource& random, std::vector<Cells>& cells);
[[nodiscard]] Value built_in_norm(RandomSource& random, bool must_be_true);
// Reads the table `items`.
[[nodiscard]] Value built_in_fleet(RandomSource& random, std::vector<Cells>& cells);

}  // namespace normpack::contracts
