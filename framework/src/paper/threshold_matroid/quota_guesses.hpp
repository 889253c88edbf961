#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "paper/search/guess_search.hpp"
#include "paper/threshold_matroid/threshold_grid.hpp"

namespace normpack::paper {

// Completes a guess, counts it and offers the solution. Returns the bound that this proves on the
// sets within the quotas.
using QuotaCompletion = std::function<double(const ClassQuotas&, GuessSearch&)>;

// The quota vectors whose envelope the run tolerates: depth first from the largest class and the
// highest quota. Higher quotas allow more sets, so only those that cannot be raised are completed.
class QuotaGuesses final : public GuessSpace {
 public:
  // `ceilings` are those of bound_by_counts. The candidates and the grid must outlive it.
  QuotaGuesses(const presolve::Candidates& candidates, const ThresholdGrid& grid,
               std::vector<Index> ceilings, QuotaCompletion complete);

  void follow(const Solution& suggestion, GuessSearch& search) override;
  [[nodiscard]] bool advance(GuessSearch& search) override;
  [[nodiscard]] double bound_at_end(double /*reward*/) const override { return closed_bound_; }
  [[nodiscard]] std::optional<parallel::PackedNode> give_part(double least_bound,
                                                              const GuessSearch& search) override;
  void take_part(const parallel::PackedNode& part) override;

 private:
  [[nodiscard]] bool fits(const ClassQuotas& quotas, GuessSearch& search) const;
  [[nodiscard]] std::size_t highest_step(const ClassQuotas& quotas, std::size_t size_class) const;
  // Takes the class's quota a step up, and later ones along with it, if that is of use and fits.
  bool raise(ClassQuotas& quotas, std::size_t size_class, GuessSearch& search) const;
  [[nodiscard]] bool can_be_raised(GuessSearch& search) const;
  [[nodiscard]] double bound_of_fixed(GuessSearch& search) const;
  void fix_next_class(GuessSearch& search);
  void set_from(std::size_t size_class, std::size_t step);
  [[nodiscard]] bool can_be_lowered(std::size_t size_class) const;
  void lower(std::size_t size_class);
  [[nodiscard]] bool backtrack();

  const presolve::Candidates* candidates_;
  const ThresholdGrid* grid_;
  std::vector<Index> ceilings_;
  QuotaCompletion complete_;

  ClassQuotas quotas_;       // those not yet fixed equal the last that is
  std::size_t fixed_ = 0;    // the classes that have their quota
  std::size_t pinned_ = 0;   // of those, the ones whose lower quotas were given away
  double closed_bound_ = 0;  // over the guesses that the enumeration has completed
};

}  // namespace normpack::paper
