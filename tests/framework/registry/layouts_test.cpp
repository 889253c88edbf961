// Built plugins and programs hold these sizes, so a public type that changes its size breaks them.
// docs/plugins.md says how the API can grow without that.
#include <doctest/doctest.h>

#include "normpack/normpack.hpp"
#include "normpack/oracles/balancer.hpp"
#include "normpack/oracles/extension.hpp"
#include "normpack/oracles/lp_solver.hpp"
#include "normpack/oracles/maximisers.hpp"
#include "normpack/oracles/single_facility.hpp"
#include "normpack/reward_shapes.hpp"
#include "normpack/run.hpp"
#include "normpack/system_shapes.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/linear_knapsack.hpp"
#include "normpack/toolkit/listed_rewards.hpp"
#include "normpack/toolkit/row_system.hpp"
#include "normpack/toolkit/system_milp.hpp"

namespace normpack {
namespace {

#if defined(__LP64__) && _GLIBCXX_USE_CXX11_ABI && !defined(_GLIBCXX_DEBUG)
TEST_CASE("the public types keep their sizes") {
  CHECK(sizeof(Arguments) == 8);
  CHECK(sizeof(Balancing) == 40);
  CHECK(sizeof(BalanceQuery) == 80);
  CHECK(sizeof(Budget) == 56);
  CHECK(sizeof(BudgetedQuery) == 72);
  CHECK(sizeof(BudgetUse) == 56);
  CHECK(sizeof(Comparison) == 56);
  CHECK(sizeof(CompensatedSum) == 16);
  CHECK(sizeof(Config) == 288);
  CHECK(sizeof(ConfigOptions) == 88);
  CHECK(sizeof(Context) == 80);
  CHECK(sizeof(Description) == 184);
  CHECK(sizeof(EarlierSolution) == 56);
  CHECK(sizeof(ExportedModel) == 64);
  CHECK(sizeof(ExtensionQuery) == 64);
  CHECK(sizeof(FacilityAnswer) == 40);
  CHECK(sizeof(Factor) == 16);
  CHECK(sizeof(Fleet) == 152);
  CHECK(sizeof(FleetUse) == 72);
  CHECK(sizeof(GainAnswer) == 40);
  CHECK(sizeof(GainQuery) == 88);
  CHECK(sizeof(Groups) == 8);
  CHECK(sizeof(Guarantee) == 16);
  CHECK(sizeof(GuessOrigin) == 64);
  CHECK(sizeof(IntervalShape::Interval) == 16);
  CHECK(sizeof(KnapsackAnswer) == 48);
  CHECK(sizeof(KnapsackOptions) == 40);
  CHECK(sizeof(LinearModel) == 48);
  CHECK(sizeof(LinearModel::Column) == 32);
  CHECK(sizeof(LinearModel::Row) == 40);
  CHECK(sizeof(LinearModel::Term) == 16);
  CHECK(sizeof(ListedRewards) == 40);
  CHECK(sizeof(Location) == 72);
  CHECK(sizeof(LpAnswer) == 64);
  CHECK(sizeof(Machine) == 80);
  CHECK(sizeof(MatchingShape::Graph) == 56);
  CHECK(sizeof(MaximumOfParts::Part) == 24);
  CHECK(sizeof(MilpAnswer) == 64);
  CHECK(sizeof(MilpOptions) == 144);
  CHECK(sizeof(MilpReview) == 40);
  CHECK(sizeof(Names) == 8);
  CHECK(sizeof(Option) == 12);
  CHECK(sizeof(OracleAnswer) == 32);
  CHECK(sizeof(OutputFile) == 64);
  CHECK(sizeof(Parameter) == 16);
  CHECK(sizeof(Problem) == 176);
  CHECK(sizeof(Progress) == 24);
  CHECK(sizeof(Registry) == 8);
  CHECK(sizeof(Registry::Entry) == 280);
  CHECK(sizeof(Result) == 360);
  CHECK(sizeof(RewardTerm) == 72);
  CHECK(sizeof(RowSystem) == 40);
  CHECK(sizeof(Run) == 8);
  CHECK(sizeof(RunControl) == 136);
  CHECK(sizeof(Sample) == 64);
  CHECK(sizeof(Solution) == 48);
  CHECK(sizeof(SolverOptions) == 48);
  CHECK(sizeof(Stop) == 24);
  CHECK(sizeof(StudyOptions) == 216);
  CHECK(sizeof(StudyRow) == 392);
  CHECK(sizeof(Sweep) == 88);
  CHECK(sizeof(SystemMilp) == 400);
  CHECK(sizeof(SystemMilpAnswer) == 80);
  CHECK(sizeof(SystemRow) == 32);
  CHECK(sizeof(Table) == 16);
  CHECK(sizeof(Table::Column) == 80);
  CHECK(sizeof(TextFile) == 64);
  CHECK(sizeof(Value) == 160);
  CHECK(sizeof(Verdict) == 48);
  CHECK(sizeof(WiredPart) == 384);
}
#endif

}  // namespace
}  // namespace normpack
