#include "normpack/capabilities.hpp"

#include "normpack/cost_lines.hpp"
#include "normpack/cost_total.hpp"
#include "normpack/named_only.hpp"
#include "normpack/oracles/metered_milp.hpp"
#include "normpack/reward_shapes.hpp"
#include "normpack/signed_rewards.hpp"
#include "normpack/system_shapes.hpp"
#include "normpack/table_format.hpp"
#include "normpack/work_limit.hpp"

namespace normpack {
namespace {

template <class... Capabilities>
void add_offered(const Component& component, std::vector<std::string_view>& names) {
  const auto add = [&](const void* offered, std::string_view name) {
    if (offered != nullptr) names.push_back(name);
  };
  (add(component.capability<Capabilities>(), Capabilities::capability_name), ...);
}

}  // namespace

std::vector<std::string_view> capabilities_of(const Component& component) {
  std::vector<std::string_view> names;
  if (const auto* norm = dynamic_cast<const Norm*>(&component)) {
    if (norm->is_true_norm()) names.push_back(true_norm_name);
    add_offered<NormValue, OrderedWeights, SeparableForm, CostLines, Subgradient, MaximumOfParts,
                CostTotal>(component, names);
  } else if (dynamic_cast<const IndependenceSystem*>(&component) != nullptr) {
    add_offered<IncrementalSystem, LinearRows, LazyRows, IntersectionOfParts, MatchingShape,
                IntervalShape>(component, names);
  } else if (dynamic_cast<const Reward*>(&component) != nullptr) {
    add_offered<ItemRewards, SignedRewards, IncrementalReward, SumOfTerms, RewardSummands,
                RewardCeiling>(component, names);
  } else {
    add_offered<CountsWork, MeteredMilp, CostLines, SheetWriter>(component, names);
  }
  add_offered<NamedOnly>(component, names);
  return names;
}

}  // namespace normpack
