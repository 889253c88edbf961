#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "normpack/algorithm.hpp"
#include "support/instances.hpp"
#include "support/random_source.hpp"

namespace normpack::test {

// Every algorithm as it comes, and with the oracles and orders that are no default.
[[nodiscard]] std::vector<std::string> every_wiring();

// Null if the wiring does not serve the problem.
[[nodiscard]] std::shared_ptr<const Algorithm> algorithm_for(const Problem& problem,
                                                             const std::string& wiring);

// Returns the reward that the algorithm earned, or nothing if it is not tested.
using RunCheck = std::function<std::optional<double>(const Problem&, double optimum,
                                                     const Algorithm&, RandomSource&)>;

// Gives each wiring the tiny problems that it serves, of every type, system and reward. On average
// each must earn `least_share` of the optimum, which callers set a little below what was measured.
void for_every_run(unsigned first_seed, double least_share, const RunCheck& check);

}  // namespace normpack::test
