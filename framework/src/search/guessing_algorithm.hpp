#pragma once

#include <cstddef>

#include "normpack/algorithm.hpp"
#include "team/teammate.hpp"

namespace normpack {

// Does the work on each thread of the team, or alone if the teammate is null. All must build the
// same guess space. Helpers start once the enumeration has, and the first to return ends them all.
void share_guesses(Run& run, Teammate* teammate, Outfit outfit, const SharedWork& work);

// An algorithm whose guesses a team divides.
class GuessingAlgorithm : public Algorithm, public Teamwork, public CountsWork {
 public:
  void solve(Run& run) const final { guess(run, nullptr); }
  void solve_as(Teammate& teammate) const final;

 protected:
  // For an oracle that gives up when its memory is short, and so loses the proof.
  static constexpr std::size_t exact_oracle_bytes = std::size_t{512} << 20;

 private:
  // Solves the run, and hands the teammate to its GuessSearch.
  virtual void guess(Run& run, Teammate* teammate) const = 0;
  // What a teammate needs, whatever the problem's size.
  [[nodiscard]] virtual std::size_t least_bytes() const { return 0; }
};

}  // namespace normpack
