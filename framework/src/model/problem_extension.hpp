#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "normpack/rule.hpp"

namespace normpack::model {

// Built plugins hold the layout of Problem and copy it by value, so what it has gained since
// travels as the target of its one std::function.
struct ProblemExtension {
  bool operator()(std::string_view id) const { return whole_has_id && whole_has_id(id); }

  std::function<bool(std::string_view)> whole_has_id;
  std::shared_ptr<const std::vector<NamedRule>> rules;
};

// For a problem with other items, to which the extension does not apply.
[[nodiscard]] inline std::function<bool(std::string_view)> bare_id_test(const Problem& problem) {
  const auto* extension = problem.whole_has_id.target<ProblemExtension>();
  return extension != nullptr ? extension->whole_has_id : problem.whole_has_id;
}

}  // namespace normpack::model
