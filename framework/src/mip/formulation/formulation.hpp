#pragma once

#include <set>
#include <utility>

#include "mip/formulation/linear_vector.hpp"
#include "mip/formulation/objective_rows.hpp"
#include "mip/formulation/reward_rows.hpp"
#include "mip/formulation/rule_rows.hpp"
#include "mip/side_constraints.hpp"

// A model as an LP or MILP, over a 0/1 column x_c for each choice c that
// is left free (choices.hpp), and for each part v of each vector:
//
//   maximise    r x, or the columns of the reward's terms              reward_rows
//               or minus the norms that are minimised                  objective_rows
//   subject to  x(pairs of a job) <= 1,  x(S) <= rank(S)               system_rows
//               x_c <= y_i for c on machine i,  sum y_i <= most_used
//               v = A x + b,  v_i <= the highest entry that fits alone  linear_vector
//               u_i >= x_c stands for machine i in a vector over `used`
//               norm(v) <= limit                                       norm_rows
//               lowest <= a x <= highest                               rule_rows
//
// Choices fixed to 1 move into b (fixed_vector), the right-hand sides and the objective's offset.
// An ordered norm is w_n sum v_i + sum_k (w_k - w_k+1) Top_k(v), with Top_k(v) = min_t k t + sum_i
// (v_i - t)+ (Ogryczak and Tamir), at O(n) coefficients for each fall in the weights.
namespace normpack::mip {

// The choices in `fixed` are 1, and must break nothing but rules. Those in neither list are 0.
struct Neighbourhood {
  Solution fixed;
  Solution free;  // may hold a job on several machines
};

// Whether the choices break nothing but rules, which further choices may mend.
[[nodiscard]] bool can_fix(const model::Model& model, const Solution& fixed);

class Formulation {
 public:
  // Of the whole model, which also bounds the run by presolve, or of a neighbourhood. The run must
  // outlive it. A stop, too many coefficients or a part with no exact rows is an obstacle.
  Formulation(Run& run, const ProgramOptions& options, const Neighbourhood* part = nullptr);

  [[nodiscard]] const Program& program() const& { return program_; }
  [[nodiscard]] Program program() && { return std::move(program_); }
  // The reward of the fixed choices, which the objective leaves out.
  [[nodiscard]] double offset() const { return offset_; }
  // Whether a norm has no exact rows.
  [[nodiscard]] bool relaxes_a_norm() const;
  // The fixed choices and those of the columns.
  [[nodiscard]] Solution solution(std::span<const Index> columns) const;

  // Moves the rows and columns out, with callbacks into this object that find the missing rows.
  // An obstacle is a RunError, since its bounds would be false.
  [[nodiscard]] SystemMilp release();
  // The test of the rules and the floor for that search; empty if any part of a solution is one.
  // Each test of a whole solution adds `work` to the run.
  [[nodiscard]] SideConstraints rules(std::uint64_t work) const;

 private:
  void fix(const Solution& fixed);
  [[nodiscard]] bool add_rows_broken_from_the_start();
  [[nodiscard]] std::set<Index> open_machines(const Solution& chosen) const;
  void break_symmetry();
  void add_objective();
  [[nodiscard]] Openings add_openings();
  [[nodiscard]] bool admits(std::span<const Index> columns) const;
  [[nodiscard]] std::optional<LinearModel::Row> cut(std::span<const Index> columns);

  Run* run_;
  Program program_;
  double offset_ = 0;
  std::vector<LinearVector> vectors_;
  std::optional<RewardRows> reward_;  // unless it is additive
  std::optional<ObjectiveRows> objective_;
  std::optional<LinearRules> rules_;
  std::shared_ptr<const IndependenceSystem> system_;
  std::set<std::vector<Index>> cut_before_;
};

}  // namespace normpack::mip
