#pragma once

#include <map>

#include "mip/formulation/linear_vector.hpp"
#include "model/summands.hpp"

namespace normpack::mip {

// A vector of the model at a program's fixed choices: b in v = A x + b.
class FixedVector {
 public:
  // The model must outlive it, and the fixed choices must be feasible.
  FixedVector(const Program& program, Index number);

  // False only if the entry that the choice raises would break a budget by itself.
  [[nodiscard]] bool has_room_for(const presolve::Pair& choice);
  // The parts that these choices can raise, with a term for each choice, for add_vector.
  [[nodiscard]] std::vector<LinearVector> parts_raised_by(std::span<const presolve::Pair> choices);

 private:
  // Its size is 0 if the choice raises nothing.
  [[nodiscard]] model::Summand summand_of(const presolve::Pair& choice) const;
  [[nodiscard]] double divisor(Index entry) const;
  [[nodiscard]] std::vector<model::VectorBudget> budgets_in(std::uint64_t part) const;
  [[nodiscard]] double highest_alone(std::uint64_t part);
  [[nodiscard]] LinearVector constant_part(std::uint64_t part);

  const model::Model* model_;
  Index number_;
  const model::Vector* source_;
  bool is_by_job_;  // a job's options exclude each other, and so share an entry
  std::vector<double> divisors_;
  double ceiling_ = 0;                  // above every finite entry
  std::vector<model::Summand> used_;    // over `used`: the machines that count already
  std::vector<model::Summand> totals_;  // one for each part and entry, in that order
  bool has_limits_by_part_ = false;
  std::map<std::uint64_t, double> highest_alone_;
};

}  // namespace normpack::mip
