#pragma once

#include <memory>
#include <string>

#include "normpack/algorithm.hpp"
#include "support/instances.hpp"

namespace normpack::test {

// The standard components, and these third-party ones:
// - the algorithm `grudging {factor, violation, with_epsilon}`, which returns the poorest solution
//   that keeps its promise, on any tiny problem;
// - the balancer `hesitant`, which gives up unless it is allowed much work, and `forgetful`, which
//   places no job.
[[nodiscard]] Registry with_third_parties();

[[nodiscard]] std::shared_ptr<Algorithm> make_with_third_parties(const Problem& problem,
                                                                 const std::string& yaml);
[[nodiscard]] Result solve_with_third_parties(const Problem& problem, const std::string& yaml,
                                              double epsilon = 0.1);

}  // namespace normpack::test
