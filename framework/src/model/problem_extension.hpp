#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "normpack/objective.hpp"
#include "normpack/rule.hpp"

namespace normpack::model {

// Built plugins hold the layout of Problem and copy it by value, so what it has gained since
// travels as the target of its one std::function.
struct ProblemExtension {
  bool operator()(std::string_view id) const { return whole_has_id && whole_has_id(id); }

  std::function<bool(std::string_view)> whole_has_id;
  std::shared_ptr<const std::vector<NamedRule>> rules = {};  // either may be null
  std::shared_ptr<const Objective> objective = {};
};

[[nodiscard]] inline ProblemExtension extension_of(const Problem& problem) {
  const auto* extension = problem.whole_has_id.target<ProblemExtension>();
  return extension != nullptr ? *extension : ProblemExtension{problem.whole_has_id};
}

inline void extend(Problem& problem, ProblemExtension extension) {
  if (extension.rules || extension.objective) {
    problem.whole_has_id = std::move(extension);
  } else {
    problem.whole_has_id = std::move(extension.whole_has_id);
  }
}

// For a problem with other items, to which the extension does not apply.
[[nodiscard]] inline std::function<bool(std::string_view)> bare_id_test(const Problem& problem) {
  return extension_of(problem).whole_has_id;
}

// Leaves the rules as they are. Null takes the objective away.
inline void replace_objective(Problem& problem, std::shared_ptr<const Objective> objective) {
  ProblemExtension extension = extension_of(problem);
  extension.objective = std::move(objective);
  extend(problem, std::move(extension));
}

// The names of the rules that an objective implies.
inline constexpr std::string_view serve_all_rule = "serve all";
inline constexpr std::string_view floor_rule = "reward_at_least";

// The budgets, and then the objective's terms: all that has a norm and a view.
[[nodiscard]] std::vector<const Budget*> measures_of(const Problem& problem);

}  // namespace normpack::model
