#pragma once

#include <functional>
#include <utility>

#include "normpack/reward.hpp"

namespace normpack::test {

// A reward with no capability.
class FunctionReward final : public Reward {
 public:
  using Function = std::function<double(std::span<const Index>)>;

  explicit FunctionReward(Function function) : function_(std::move(function)) {}
  [[nodiscard]] double value(std::span<const Index> items) const override {
    return function_(items);
  }

 private:
  Function function_;
};

}  // namespace normpack::test
