#pragma once

#include <cstddef>
#include <optional>

#include "judge.hpp"
#include "placement.hpp"

namespace normpack::balancers {

struct SearchOutcome {
  std::optional<Placement> accepted;
  bool complete = true;  // with none accepted, this proves that no placement is within the budgets
};

// The approximation scheme proper. There must be more jobs than machines.
[[nodiscard]] SearchOutcome search_rounded_loads(Entries sizes, std::size_t machine_count,
                                                 Judge& judge);

}  // namespace normpack::balancers
