#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "instances.hpp"
#include "normpack/rule.hpp"
#include "viewed_instances.hpp"

namespace normpack::test {

struct RuledShape {
  ViewedShape base = {};  // the size, types, norms, systems and rewards, with or without views
  bool views = true;      // whether a budget may have one
  bool signs = true;      // whether an additive reward may be below 0
  std::size_t most_rules = 4;
  // Drawn from. Those that need machines become `total` in a selection.
  std::vector<std::string> rules = {"require", "forbid", "pin",   "keep_open", "total",
                                    "total",   "total",  "needs", "moves"};
};

// A problem with at least one rule, the same for a seed on every machine. The rules have rows and
// no plain test. The seeds mix signs, decimals, equalities, empty rows, rows by part of the
// machines, and needs in a circle. A good share are infeasible. is_feasible, brute_force_optimum
// and check_promises serve them all.
[[nodiscard]] Instance ruled_instance(unsigned seed, const RuledShape& shape = {});

// These read only the rules' data, and share no code with the library.
[[nodiscard]] bool obeys_rows(const Problem& problem, const Solution& solution);
[[nodiscard]] std::vector<Index> machines_kept_open(const Problem& problem);

}  // namespace normpack::test
