#pragma once

#include <memory>
#include <utility>

#include "normpack/algorithm.hpp"
#include "normpack/objective.hpp"
#include "normpack/rule.hpp"
#include "normpack/view.hpp"

namespace normpack::contracts {

// The subject is made bare, so it lacks these capabilities. The wiring has refused it any view,
// rule or objective that it does not accept.
class DeclaredAlgorithm final : public Algorithm,
                                public ServesViews,
                                public ServesRules,
                                public ServesObjective {
 public:
  explicit DeclaredAlgorithm(std::shared_ptr<const Algorithm> inner) : inner_(std::move(inner)) {}

  [[nodiscard]] std::optional<Factor> factor() const override { return inner_->factor(); }
  [[nodiscard]] std::optional<Factor> violation() const override { return inner_->violation(); }
  void solve(Run& run) const override { inner_->solve(run); }

 private:
  std::shared_ptr<const Algorithm> inner_;
};

}  // namespace normpack::contracts
