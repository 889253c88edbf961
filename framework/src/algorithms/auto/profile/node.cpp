#include "algorithms/auto/profile/node.hpp"

#include <utility>

#include "team/packing.hpp"

namespace normpack {

// NOLINTNEXTLINE(misc-use-internal-linkage): cereal finds it by its namespace
void serialize(auto& archive, Branch& branch) { archive(branch.kind, branch.rank, branch.count); }

std::string Node::packed() const {
  const std::vector<double> none;
  return pack_parts(base->floor, base->ceiling, base->choices, branches, prices.budgets,
                    prices.system ? *prices.system : none, bound, needs_exact_pass);
}

void Node::unpack(const std::string& bytes) {
  Region region = *base;
  std::vector<double> system_prices;
  unpack_parts(bytes, region.floor, region.ceiling, region.choices, branches, prices.budgets,
               system_prices, bound, needs_exact_pass);
  base = std::make_shared<const Region>(std::move(region));
  if (system_prices.empty()) return;
  prices.system = std::make_shared<const std::vector<double>>(std::move(system_prices));
}

}  // namespace normpack
