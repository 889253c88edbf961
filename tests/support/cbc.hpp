#pragma once

#include <set>
#include <string>

#include "scratch_folder.hpp"

namespace normpack::test {

struct CbcAnswer {
  double reward = 0;             // the objective, negated for an MPS file
  std::set<std::string> chosen;  // the columns x(...) that are 1
};

// Runs the command cbc on a model in the folder. An infeasible one has a reward of -infinity, and
// anything else but an optimum fails the test.
[[nodiscard]] CbcAnswer solve_with_cbc(const ScratchFolder& folder, const std::string& name,
                                       const std::string& options = "");

}  // namespace normpack::test
