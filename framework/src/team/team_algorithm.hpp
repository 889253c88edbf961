#pragma once

#include "normpack/algorithm.hpp"
#include "team/teammate.hpp"

namespace normpack {

// An algorithm that runs the same code alone and in a team.
class TeamAlgorithm : public Algorithm, public Teamwork, public CountsWork {
 public:
  void solve(Run& run) const final { solve_with(run, nullptr); }
  void solve_as(Teammate& teammate) const final { solve_with(teammate.run(), &teammate); }

 private:
  // The teammate is null, or the run is its own.
  virtual void solve_with(Run& run, Teammate* teammate) const = 0;
};

}  // namespace normpack
