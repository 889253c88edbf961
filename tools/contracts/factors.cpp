#include "contracts/factors.hpp"

#include <algorithm>
#include <cmath>

namespace normpack::contracts {

double draw_epsilon(Trial& trial) {
  const double epsilon = trial.random.pick({0.5, 0.25, 0.1, 0.01});
  trial.note("epsilon: {}", shown(epsilon));
  return epsilon;
}

double checked_factor(const Factor& factor, double epsilon, std::string_view call) {
  if (!std::isfinite(factor.constant) || factor.constant < 1) {
    breach("a factor is a finite number of at least 1", "{} is {}", call, shown(factor.constant));
  }
  return factor.at(epsilon);
}

double declared_factor(const Oracle& oracle, double epsilon) {
  if (const double work = oracle.work(); std::isnan(work) || work < 0) {
    breach("its work is a number of at least 0", "work() is {}", shown(work));
  }
  if (epsilon == 0 && oracle.factor().with_epsilon) {
    breach("the factor of this kind has no epsilon", "factor() sets with_epsilon");
  }
  return checked_factor(oracle.factor(), epsilon, "factor()");
}

void require_factor(double factor, const Earning& answer, const Earning& best) {
  if (!exceeds(best.reward, factor * answer.reward)) return;
  breach("the best is at most factor() times its answer",
         "the factor is {}, its answer {} earns {}, and {} earns {}", shown(factor),
         answer.solution, shown(answer.reward), best.solution, shown(best.reward));
}

void require_factor_on_average(double factor, const Earning& answer, const Earning& best,
                               const std::function<double(std::uint64_t seed)>& reward_with) {
  if (!exceeds(best.reward, factor * answer.reward)) return;
  constexpr std::uint64_t seeds = 100;
  constexpr double standard_errors = 5;
  double total = 0;
  double squares = 0;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const double excess = reward_with(seed) - answer.reward;
    total += excess;
    squares += excess * excess;
  }
  const double excess = total / seeds;
  const double error = std::sqrt(std::max(0.0, (squares / seeds) - (excess * excess)) / seeds);
  const double mean = answer.reward + excess;
  if (!exceeds(best.reward, factor * (mean + (standard_errors * error)))) return;
  breach("the best is at most factor() times its answer, at least on average",
         "the factor is {}, its answer {} earns {} ({} on average over {} seeds), and {} earns {}",
         shown(factor), answer.solution, shown(answer.reward), shown(mean), seeds, best.solution,
         shown(best.reward));
}

void require_bound(double bound, const Earning& best) {
  if (!exceeds(best.reward, bound)) return;
  breach("nothing feasible earns more than its bound", "the bound is {}, and {} earns {}",
         shown(bound), best.solution, shown(best.reward));
}

}  // namespace normpack::contracts
