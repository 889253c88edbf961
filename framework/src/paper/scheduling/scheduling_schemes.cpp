#include "paper/scheduling/scheduling_schemes.hpp"

#include <memory>
#include <optional>

#include "paper/inner_epsilon.hpp"
#include "paper/requirements.hpp"
#include "paper/scheduling/identical/identical_guesses.hpp"
#include "paper/scheduling/related/related_guesses.hpp"
#include "paper/search/guessing_algorithm.hpp"
#include "presolve/fleet/fastest.hpp"

namespace normpack::paper {
namespace {

// The proofs count extra machines on the assumption that e is at most 1 / 4.
constexpr std::uint64_t lowest_scheme_precision = 4;

// Needs only the yes/no test of a true norm. The factor depends on the number of machines, which
// decides the cases that can arise.
template <class Guesses, double (*factor_for)(std::uint64_t precision, std::size_t machines)>
class SchedulingScheme final : public GuessingAlgorithm {
 public:
  explicit SchedulingScheme(const Arguments& arguments)
      : settings_(read_search_settings(arguments)),
        precision_(read_precision(arguments)),
        machines_(presolve::most_in_use(*arguments.problem().fleet)) {
    require_additive_reward(arguments);
    require_true_norms(arguments);
  }

  [[nodiscard]] std::optional<Factor> factor() const override { return promise(); }

 private:
  void guess(parallel::Worker& worker) const override {
    Run& run = worker.run();
    const double epsilon = run.options().epsilon;
    const std::optional<ptas::SchedulingInstance> instance =
        ptas::prepare_instance(run, precision_at(epsilon));
    if (!instance) return;
    GuessSearch search(worker, settings_, promise().at(epsilon));
    Guesses guesses(*instance, search);
    search.explore(guesses);
  }

  [[nodiscard]] Factor promise() const {
    if (!precision_) return {.constant = 1, .with_epsilon = true};
    return {.constant = factor_for(*precision_, machines_), .with_epsilon = false};
  }

  [[nodiscard]] std::uint64_t precision_at(double epsilon) const {
    if (precision_) return *precision_;
    std::uint64_t precision = lowest_scheme_precision;
    while (precision < highest_precision && factor_for(precision, machines_) > 1 + epsilon) {
      ++precision;
    }
    return precision;
  }

  SearchSettings settings_;
  std::optional<std::uint64_t> precision_;
  std::size_t machines_;
};

Description describe_scheme(std::string name, std::string help) {
  const Parameter inner_epsilon =
      inner_epsilon_parameter(lowest_scheme_precision, "the factor is then the one for this e");
  return {.name = std::move(name),
          .help = std::move(help),
          .parameters = with_search_parameters({inner_epsilon}),
          .guarantee = "factor 1 + epsilon",
          .scope = Scope::fleets,
          .thread_safe = true};
}

}  // namespace

void add_scheduling_schemes(Registry& registry) {
  using Identical = SchedulingScheme<ptas::IdenticalGuesses, ptas::identical_factor>;
  using Related = SchedulingScheme<ptas::RelatedGuesses, ptas::related_factor>;
  registry.add<Algorithm>(
      describe_scheme("identical_ptas",
                      "scheduling on equal machines, by guessing the jobs and where the richest or "
                      "the largest go, and rounding the rest"),
      [](const Arguments& arguments) {
        require_identical_machines(arguments);
        return std::make_shared<Identical>(arguments);
      });
  registry.add<Algorithm>(
      describe_scheme("related_ptas",
                      "scheduling with speeds, by guessing the jobs of the fast machines and a "
                      "capacity for each group of slow ones"),
      [](const Arguments& arguments) {
        require_any_job_anywhere(arguments);
        return std::make_shared<Related>(arguments);
      });
}

}  // namespace normpack::paper
