#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "normpack/stop.hpp"
#include "normpack/system.hpp"

namespace normpack::paper {

// A matroid: for each tier, at most its quota of items from that tier and the earlier ones.
struct NestedQuotas {
  std::vector<Index> tier_of;       // by item; a tier past the last quota is under none
  std::vector<std::size_t> quotas;  // non-decreasing
};

// The sets that meet the quotas and are independent in `system`, which may be null. Which
// capabilities it offers, and its k, depend on `system` alone, except that it lists no rows that
// would outgrow the memory limit.
[[nodiscard]] std::shared_ptr<const IndependenceSystem> under_quotas(
    std::shared_ptr<const IndependenceSystem> system, NestedQuotas quotas,
    std::size_t memory_limit = usual_memory_limit);

}  // namespace normpack::paper
