#pragma once

#include <cstddef>
#include <memory>
#include <random>
#include <string>
#include <vector>

#include "paper/config_lp/rounding.hpp"

namespace normpack::paper {

// The parameters of the algorithms that round a configuration LP.
struct LpRoundingSettings {
  // An algorithm's own parameters come last.
  [[nodiscard]] static std::vector<Parameter> parameters(const std::vector<Parameter>& own = {});
  explicit LpRoundingSettings(const Arguments& arguments);

  // In expectation: e / (e - 1) times the oracles' factor.
  [[nodiscard]] Factor factor() const;

  MachineOracles oracles;
  std::shared_ptr<const LpSolver> solver;
  std::size_t draws;
  bool fills_leftover;
};

struct CompletedLayout {
  Solution solution;
  std::string branch;
  double bound = 0;  // on every solution that the layout holds
};

// Turns layouts into solutions, for one run: solves the LP, rounds it again and again, and keeps
// the best. Of the run's epsilon, a quarter goes to the oracles and a quarter to the LP's gap.
class LayoutCompletion {
 public:
  // The arguments must outlive this.
  LayoutCompletion(Run& run, const presolve::Pairs& pairs, const LpRoundingSettings& settings,
                   std::size_t pricing_threads = 1);

  // The LP is solved to its gap, unless that takes long and a draw proves the factor before.
  [[nodiscard]] CompletedLayout complete(const Layout& layout, ClassDraw class_draw);
  // A quick bound from a few prices, with no LP.
  [[nodiscard]] PricedLayout relax(const Layout& layout);

  // Whether the run, with this reward, has kept its factor against all that the bound is on.
  [[nodiscard]] bool keeps_factor(double bound, double reward = 0) const;
  [[nodiscard]] const Pricer& pricer() const { return pricer_; }

 private:
  void draw(const Rounding& rounding, RoundedSolution& best);

  const LpRoundingSettings* settings_;
  double gap_;
  Pricer pricer_;
  ColumnMemory memory_;
  std::mt19937_64 random_;
};

}  // namespace normpack::paper
