#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <queue>
#include <tuple>

#include "normpack/oracles/budgeted.hpp"
#include "paper/search/guess_search.hpp"
#include "paper/sum_reduction/sum_budgets.hpp"

namespace normpack::paper {

// A guess is one of the sum budgets, and its completion is the oracle's answer for it. The search
// is a best-first branch and bound over ranges of thresholds. Its bounds ignore any independence
// system, which only the oracle sees.
class ThresholdGuesses final : public GuessSpace {
 public:
  // All three must outlive it.
  ThresholdGuesses(const presolve::Candidates& candidates, const SumBudgets& budgets,
                   const BudgetedOracle& oracle);

  void follow(const Solution& suggestion, GuessSearch& search) override;
  [[nodiscard]] bool advance(GuessSearch& search) override;
  [[nodiscard]] double bound_at_end(double /*reward*/) const override { return closed_bound_; }
  [[nodiscard]] double open_bound() const override { return open_.top().bound; }
  [[nodiscard]] std::optional<parallel::PackedNode> give_part(double least_bound,
                                                              const GuessSearch& search) override;
  void take_part(const parallel::PackedNode& part) override;
  void start_empty() override { open_ = {}; }

 private:
  struct Range {
    double bound = 0;
    std::size_t first = 0;
    std::size_t last = 0;

    bool operator<(const Range& other) const {
      return std::tie(bound, first) < std::tie(other.bound, other.first);
    }
  };

  [[nodiscard]] Range bounded(std::size_t first, std::size_t last, GuessSearch& search) const;
  // Asks the oracle, once for each budget. Returns the bound that its answer proves for that one.
  double complete(std::size_t budget, GuessSearch& search);

  const presolve::Candidates* candidates_;
  const SumBudgets* budgets_;
  const BudgetedOracle* oracle_;
  std::priority_queue<Range> open_;
  std::map<std::size_t, double> proved_by_oracle_;
  double closed_bound_ = 0;  // over the budgets that the enumeration has completed
};

}  // namespace normpack::paper
