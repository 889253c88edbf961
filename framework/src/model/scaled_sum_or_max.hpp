#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

#include "normpack/norm.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::model {

// A multiple of the sum, or of the largest entry. Scaling the norm, in place of dividing the
// limit, leaves the limit's room for rounding as it is.
class ScaledSumOrMax final : public Norm,
                             public NormValue,
                             public OrderedWeights,
                             public Subgradient,
                             public SeparableForm {
 public:
  ScaledSumOrMax(double weight, bool is_sum) : weight_(weight), is_sum_(is_sum) {}

  [[nodiscard]] bool offers(std::string_view name) const override {
    return is_sum_ || name != SeparableForm::capability_name;
  }
  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return value(entries) <= limit;
  }
  [[nodiscard]] bool is_true_norm() const override { return true; }

  [[nodiscard]] double value(Entries entries) const override {
    CompensatedSum total;
    for (const double entry : entries.first(weighted(entries.size()))) total.add(entry);
    return weight_ * total.value();
  }
  [[nodiscard]] std::vector<double> weights(std::size_t length) const override {
    std::vector<double> found(weighted(length), weight_);
    found.resize(length);
    return found;
  }
  [[nodiscard]] std::vector<double> subgradient(Entries entries) const override {
    return weights(entries.size());
  }
  [[nodiscard]] double cost(double entry, double /*limit*/) const override {
    return weight_ * entry;
  }
  [[nodiscard]] double capacity(double limit) const override { return limit; }

 private:
  [[nodiscard]] std::size_t weighted(std::size_t length) const {
    return is_sum_ ? length : std::min<std::size_t>(length, 1);
  }

  double weight_;
  bool is_sum_;
};

}  // namespace normpack::model
