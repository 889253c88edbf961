#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "contracts/contracts.hpp"
#include "contracts/kinds.hpp"

namespace normpack::contracts {

// How a case ended. With neither a finding nor a refusal, it passed.
struct Attempt {
  Draws draws = {};
  std::size_t rounds = 1;
  bool was_hurried = false;  // see Trial
  bool was_cut_short = false;
  std::optional<Finding> finding = {};
  std::optional<std::string> refusal = {};
};

[[nodiscard]] Attempt attempt_case(Contract contract, const Subject& subject, RandomSource random);

// The attempt with the fewest and lowest draws found that breaks the same promise.
[[nodiscard]] Attempt shrunk(Contract contract, const Subject& subject, Attempt failed);

}  // namespace normpack::contracts
