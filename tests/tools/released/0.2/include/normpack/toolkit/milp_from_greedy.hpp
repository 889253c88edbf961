#pragma once

#include <memory>
#include <string>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/oracles/milp_solver.hpp"
#include "normpack/oracles/single_facility.hpp"
#include "normpack/parameter.hpp"
#include "normpack/system.hpp"

namespace normpack {

// The method of the `milp` oracles: greedy, and then a MILP that seeks a better independent set
// until it has a proof or has done its work. Only a solver with MeteredMilp is held to that work.
class MilpFromGreedy {
 public:
  // `solver`, and `work_limit` with this default.
  [[nodiscard]] static std::vector<Parameter> parameters(const std::string& work_limit);

  explicit MilpFromGreedy(const Arguments& arguments);

  // As SingleFacilityOracle::solve. Rewards may have any sign, and empty weights mean no budget.
  [[nodiscard]] FacilityAnswer solve(const BudgetedQuery& query, double gap) const;

 private:
  std::shared_ptr<const MilpSolver> solver_;
  std::shared_ptr<const IndependenceSystem> system_;
  double work_limit_;
};

}  // namespace normpack
