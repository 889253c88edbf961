#include "auto/profile/node.hpp"

#include <utility>

#include "parallel/packing.hpp"

namespace normpack::automatic {

// NOLINTNEXTLINE(misc-use-internal-linkage): cereal finds it by its namespace
void serialize(auto& archive, Branch& branch) { archive(branch.kind, branch.rank, branch.count); }

std::string Node::packed() const {
  const std::vector<double> none;
  return parallel::pack_parts(base->floor, base->ceiling, base->choices, branches,
                              multipliers.budgets, multipliers.system ? *multipliers.system : none,
                              bound, needs_exact_pass);
}

void Node::unpack(const std::string& bytes) {
  Region region = *base;
  std::vector<double> system_multipliers;
  parallel::unpack_parts(bytes, region.floor, region.ceiling, region.choices, branches,
                         multipliers.budgets, system_multipliers, bound, needs_exact_pass);
  base = std::make_shared<const Region>(std::move(region));
  if (system_multipliers.empty()) return;
  multipliers.system = std::make_shared<const std::vector<double>>(std::move(system_multipliers));
}

}  // namespace normpack::automatic
