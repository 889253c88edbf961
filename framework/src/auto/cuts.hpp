#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "auto/norm_probe.hpp"
#include "normpack/stop.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::automatic {

struct Cuts {
  std::vector<presolve::BudgetRow> rows;
  std::uint64_t work = 0;  // about the nanoseconds spent
};

// For each norm that the set exceeds, a row that the set breaks by more than it does any `known`
// row, if one is found.
[[nodiscard]] Cuts find_cuts(const presolve::Candidates& candidates,
                             std::span<const presolve::NormLimit> norms,
                             std::span<const Index> ranks,
                             std::span<const presolve::BudgetRow> known, CutKind kind,
                             const Stop& stop);

}  // namespace normpack::automatic
