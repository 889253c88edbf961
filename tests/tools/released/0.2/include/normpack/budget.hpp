#pragma once

#include <memory>
#include <string>

#include "normpack/norm.hpp"

namespace normpack {

struct Budget {
  std::string name;
  std::shared_ptr<const Norm> norm;
  double limit = 0;

  // The limit with room for rounding, so that 0.1 + 0.2 fits 0.3. The room is under 1e-12 of the
  // limit, and below 2^53 it never reaches the next integer, so their sums are compared exactly.
  [[nodiscard]] double tolerant_limit() const;

  // The same budget with its limit multiplied by `violation`.
  [[nodiscard]] Budget relaxed(double violation) const;

  [[nodiscard]] bool admits(Entries entries) const {
    return norm->within(entries, tolerant_limit());
  }
};

}  // namespace normpack
