#pragma once

#include <cstddef>
#include <span>

#include "normpack/system.hpp"

namespace normpack::test {

// A matroid that shows only its yes/no test.
class AtMostTwo final : public IndependenceSystem {
 public:
  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    return items.size() <= 2;
  }
  [[nodiscard]] std::size_t k() const override { return 1; }
};

}  // namespace normpack::test
