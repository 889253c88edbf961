#pragma once

#include <cstdint>

#include "model/model.hpp"
#include "normpack/registry.hpp"
#include "normpack/run.hpp"

namespace normpack::mip {

// Tries every feasible solution, unless it is stopped or has spent about `most_work`.
void search_exhaustively(Run& run, std::uint64_t most_work = unlimited_work);

// Of testing one solution against the rules.
[[nodiscard]] std::uint64_t rule_test_work(const model::Model& model);

void add_exhaustive(Registry& registry);
void add_milp(Registry& registry);

// The references that other algorithms are compared with.
inline void add_exact_algorithms(Registry& registry) {
  add_exhaustive(registry);
  add_milp(registry);
}

}  // namespace normpack::mip
