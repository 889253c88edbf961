#include "paper/top_split/top_split.hpp"

#include <functional>
#include <memory>
#include <optional>

#include "model/scaled_sum_or_max.hpp"
#include "paper/reduction/halves.hpp"
#include "paper/top_split/top_weights.hpp"
#include "parallel/parallel_algorithm.hpp"

namespace normpack::paper {
namespace {

class TopSplit final : public parallel::ParallelAlgorithm {
 public:
  explicit TopSplit(const Arguments& arguments) : settings_(read_search_settings(arguments)) {
    const Problem& problem = arguments.problem();
    const std::optional<TopWeights> top = top_weights_of(problem);
    if (!top) arguments.refuse("it takes one budget, whose norm shows the weights of a top norm");
    sum_norm_ = std::make_shared<model::ScaledSumOrMax>(top->first, true);
    max_norm_ = std::make_shared<model::ScaledSumOrMax>(top->total, false);
    sum_ = read_strict_half_solver(arguments, "sum", under(problem, sum_norm_).problem);
    max_ = read_strict_half_solver(arguments, "max", under(problem, max_norm_).problem);
  }

  [[nodiscard]] std::optional<Factor> factor() const override { return promise(); }

  [[nodiscard]] bool offers(std::string_view name) const override {
    return name != CountsWork::capability_name || (sum_.counts_work() && max_.counts_work());
  }

  void solve_as(parallel::Worker& worker) const override {
    const Run& run = worker.run();
    solve_by_halves(worker,
                    {.quick = {&sum_, under(run.problem(), sum_norm_)},
                     .slow = {&max_, under(run.problem(), max_norm_)},
                     .epsilon = run.options().epsilon,
                     .factor = promise().at(run.options().epsilon),
                     .bound = std::plus{}},
                    settings_);
  }

 private:
  static Half under(const Problem& problem, const std::shared_ptr<const Norm>& norm) {
    Half half{.problem = problem};
    half.problem.budgets.front().norm = norm;
    return half;
  }

  [[nodiscard]] Factor promise() const {
    return {.constant = sum_.factor.constant + max_.factor.constant,
            .with_epsilon = sum_.factor.with_epsilon || max_.factor.with_epsilon};
  }

  SearchSettings settings_;
  std::shared_ptr<const Norm> sum_norm_;
  std::shared_ptr<const Norm> max_norm_;
  HalfSolver sum_;
  HalfSolver max_;
};

}  // namespace

void add_top_split(Registry& registry) {
  registry.add<Algorithm>(
      {.name = "top_split",
       .help = "a fleet under one top norm, as the better of a solution under a sum budget and one "
               "under a max budget",
       .parameters = with_search_parameters(
           {Parameter::role("sum", "solves the problem with the limit on the total load"),
            Parameter::role("max", "solves the problem with limit / count on each load")}),
       .guarantee = "the sum of the factors of its two slots",
       .scope = Scope::fleets,
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<TopSplit>(arguments); });
}

}  // namespace normpack::paper
