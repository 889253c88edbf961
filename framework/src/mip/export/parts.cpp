#include "mip/export/parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "mip/exact/term_model.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::mip {

void refuse_export(const std::string& part, const std::string& reason) {
  throw InputError(fmt::format("cannot export {}: {}", part, reason));
}

void TermCount::add(std::size_t terms, const std::string& part) {
  constexpr std::size_t most_terms = 10'000'000;
  total_ += terms;
  if (total_ <= most_terms) return;
  refuse_export(part, fmt::format("the model would have about {} coefficients, and the most is {}",
                                  total_, most_terms));
}

void add_system_rows(LinearModel& model, const std::shared_ptr<const IndependenceSystem>& system,
                     std::span<const Index> items, Index first, const std::string& owner) {
  const auto parts = parts_of(system);
  if (parts.empty()) return;
  std::unordered_map<Index, Index> column_of;
  for (Index k = 0; k < items.size(); ++k) column_of[items[k]] = first + k;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (parts[k]->is_independent(items)) continue;
    const auto* listed = parts[k]->capability<LinearRows>();
    if (listed == nullptr) {
      refuse_export(parts.size() == 1 ? owner : fmt::format("part {} of {}", k + 1, owner),
                    "it lists no linear rows, and exponentially many may be needed. The algorithm "
                    "milp finds them as it searches");
    }
    for (const SystemRow& rule : listed->rows()) {
      LinearModel::Row row{.terms = {}, .upper = static_cast<double>(rule.capacity)};
      for (const Index item : rule.items) {
        const auto found = column_of.find(item);
        if (found != column_of.end()) row.terms.push_back({found->second, 1});
      }
      if (row.terms.size() > rule.capacity) model.rows.push_back(std::move(row));
    }
  }
}

void add_reward_rows(NamedModel& model, TermCount& count, const Problem& problem,
                     std::span<const Index> items) {
  if (presolve::is_additive(*problem.reward)) return;
  const std::string part = "the reward";
  if (problem.reward->capability<SumOfTerms>() == nullptr) {
    refuse_export(part, "it is no sum over the items, and has no linear rows");
  }
  count.add(count_reward_terms(problem), part);
  if (!TermModel(problem, items, model).is_exact()) {
    refuse_export(part,
                  "it has a smooth curve, which linear rows would overrate. The algorithm milp "
                  "adds tangents as it searches");
  }
  model.name_new_columns("earned");
  model.name_new_rows("earning");
}

}  // namespace normpack::mip
