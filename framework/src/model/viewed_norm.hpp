#pragma once

#include <memory>
#include <utility>

#include "normpack/view.hpp"

namespace normpack::model {

// Carries a budget's view, for which the layout of Budget has no room.
class ViewedNorm final : public Norm {
 public:
  static constexpr std::string_view capability_name = "view";

  ViewedNorm(std::shared_ptr<const Norm> inner, BudgetView view)
      : inner_(std::move(inner)), view_(std::move(view)) {}

  [[nodiscard]] const std::shared_ptr<const Norm>& inner() const { return inner_; }
  [[nodiscard]] const BudgetView& view() const { return view_; }

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return inner_->within(entries, limit);
  }
  [[nodiscard]] bool is_true_norm() const override { return inner_->is_true_norm(); }

 private:
  [[nodiscard]] const Component* stands_in_for() const override { return inner_.get(); }

  std::shared_ptr<const Norm> inner_;
  BudgetView view_;
};

// The budget's norm with no view.
[[nodiscard]] inline const std::shared_ptr<const Norm>& bare_norm(const Budget& budget) {
  const auto* viewed = budget.norm->capability<ViewedNorm>();
  return viewed != nullptr ? viewed->inner() : budget.norm;
}

}  // namespace normpack::model
