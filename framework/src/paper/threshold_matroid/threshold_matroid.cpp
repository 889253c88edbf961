#include "paper/threshold_matroid/threshold_matroid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <optional>
#include <utility>

#include "normpack/errors.hpp"
#include "normpack/oracles/mwis.hpp"
#include "paper/inner_epsilon.hpp"
#include "paper/requirements.hpp"
#include "paper/search/guessing_algorithm.hpp"
#include "paper/selection_steps.hpp"
#include "paper/threshold_matroid/quota_guesses.hpp"
#include "presolve/selection/count_bound.hpp"
#include "run/memory.hpp"

namespace normpack::paper {
namespace {

constexpr std::string_view mwis_oracle = "the mwis oracle of threshold_matroid";

// A problem of the form that the oracle will see, with a quota that every set meets.
Problem sample_of(const Problem& problem) {
  const std::size_t count = problem.sizes.size();
  Problem sample = problem;
  sample.system =
      under_quotas(problem.system, {.tier_of = std::vector<Index>(count), .quotas = {count}});
  return sample;
}

std::uint64_t work_of(const Oracle& oracle) {
  constexpr double if_unknown = 2e7;
  constexpr double most = 1e12;
  return static_cast<std::uint64_t>(
      std::isfinite(oracle.work()) ? std::clamp(oracle.work(), 0.0, most) : if_unknown);
}

class ThresholdMatroid final : public GuessingAlgorithm {
 public:
  explicit ThresholdMatroid(const Arguments& arguments)
      : settings_(read_search_settings(arguments)), precision_(read_precision(arguments)) {
    require_additive_reward(arguments);
    require_true_norms(arguments);
    try {
      auto slot = arguments.derived_slot<MwisOracle>("mwis", sample_of(arguments.problem()));
      factor_ = slot.sample->factor();
      make_oracle_ = std::move(slot.make_for);
    } catch (Unsuitable& refusal) {
      // Assigned in place, so that the refusal keeps its type.
      refusal = Unsuitable(std::string(refusal.what()) +
                           ". Under threshold_matroid, the oracle's system is the problem's "
                           "intersected with one more matroid");
      throw;
    }
  }

  [[nodiscard]] std::optional<Factor> factor() const override { return factor_; }

  [[nodiscard]] std::optional<Factor> violation() const override {
    if (!precision_) return Factor{.constant = 1, .with_epsilon = true};
    return Factor{.constant = threshold_violation(*precision_), .with_epsilon = false};
  }

 private:
  [[nodiscard]] std::size_t least_bytes() const override { return exact_oracle_bytes; }

  void guess(parallel::Worker& worker) const override {
    Run& run = worker.run();
    run.count("oracle_calls", 0);
    const presolve::Candidates candidates = presolve::find_candidates(run);
    if (take_all_if_they_fit(run, candidates)) return;

    const double epsilon = run.options().epsilon;
    const ThresholdGrid grid(candidates,
                             precision_ ? *precision_ : threshold_precision_for(epsilon));
    Problem derived = run.problem();
    const std::vector<double> weights =
        candidates.by_item(candidates.rewards, derived.sizes.size());
    QuotaGuesses guesses(candidates, grid, presolve::bound_by_counts(run, candidates),
                         [&](const ClassQuotas& quotas, GuessSearch& search) {
                           derived.system = under_quotas(run.problem().system,
                                                         grid.matroid(quotas, weights.size()),
                                                         run.stop().memory_limit);
                           return complete(derived, weights, search);
                         });
    GuessSearch(worker, settings_, factor_.at(epsilon)).explore(guesses);
  }

  double complete(const Problem& derived, std::span<const double> weights,
                  GuessSearch& search) const {
    Run& run = search.run();
    const double factor = factor_.at(run.options().epsilon);
    const std::shared_ptr<const MwisOracle> oracle = make_oracle_(derived);
    if (oracle->factor().at(run.options().epsilon) > factor) {
      throw RunError(fmt::format("{} has a worse factor than the {} that it declared at first",
                                 mwis_oracle, factor));
    }
    search.count_guess(work_of(*oracle));
    run.count("oracle_calls");
    const OracleAnswer answer = oracle->solve(weights, run.stop());
    require_independent_answer(derived, answer.items, mwis_oracle);
    run::note_if_cut_short(run, answer.complete);
    search.offer({.items = answer.items}, "the oracle's set under the guessed thresholds");
    return answer.complete ? factor * derived.reward->value(answer.items)
                           : std::numeric_limits<double>::infinity();
  }

  SearchSettings settings_;
  std::optional<std::uint64_t> precision_;
  Factor factor_;
  decltype(DerivedSlot<MwisOracle>::make_for) make_oracle_;
};

}  // namespace

void add_threshold_matroid(Registry& registry) {
  registry.add<Algorithm>(
      {.name = "threshold_matroid",
       .help = "any system under true norms, which it may exceed, by guessing thresholds on the "
               "sorted sizes",
       .parameters = with_search_parameters(
           {Parameter::slot("mwis", MwisOracle::kind,
                            "solves the system intersected with one more matroid"),
            inner_epsilon_parameter(1, "the violation is then 1 + 3 e + e^2")}),
       .guarantee = "bicriteria: the factor of its mwis oracle, within each limit x (1 + epsilon)",
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<ThresholdMatroid>(arguments); });
}

}  // namespace normpack::paper
