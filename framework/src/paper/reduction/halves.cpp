#include "paper/reduction/halves.hpp"

#include <cstdint>
#include <utility>

#include "auto/auto.hpp"
#include "normpack/errors.hpp"
#include "paper/search/guess_search.hpp"
#include "parallel/part_run.hpp"
#include "parallel/pool.hpp"
#include "run/time_left.hpp"

namespace normpack::paper {
namespace {

// Shares of the time and work that are left. What a step does not use goes to the later ones.
constexpr double first_bound_share = 0.1;
constexpr double quick_half_share = 0.3;

constexpr std::uint64_t first_bound_work = 200'000'000;
constexpr std::uint64_t bound_work_growth = 4;

SolverOptions with_time_share(const Run& run, double share) {
  SolverOptions options = run.options();
  options.time_limit = share * run::seconds_left(run);
  return options;
}

std::uint64_t work_share(const Run& run, double share) {
  const std::uint64_t left = run.work_left();
  if (left == unlimited_work || share == 1) return left;
  return static_cast<std::uint64_t>(share * static_cast<double>(left));
}

struct HalfOutcome {
  double upper_bound = 0;
  bool kept_promise = false;
  bool ran_out_of_time = false;
};

HalfOutcome solve_half(parallel::Worker& worker, const TwoHalves::Part& part, double epsilon,
                       double time_share) {
  Run& run = worker.run();
  // The global bound holds for each half too.
  HalfOutcome outcome{.upper_bound = run.upper_bound(), .ran_out_of_time = true};
  const Half& half = part.half;
  if (run::should_abort(run)) return outcome;
  std::shared_ptr<const Algorithm> algorithm;
  try {
    algorithm = part.solver->slot.make_for(half.problem);
  } catch (const RunError&) {
    if (run.stop().requested()) return outcome;  // a slow factory has given up
    throw;
  }

  const auto lift = [&](Solution& solution, GuessOrigin& origin) {
    if (half.lift) solution = half.lift(solution);
    origin.branch =
        "the " + part.solver->role + " half" + (origin.branch.empty() ? "" : ": ") + origin.branch;
  };
  SolverOptions options = with_time_share(run, time_share);
  options.epsilon = epsilon;
  double reward = 0;
  parallel::solve_part(run,
                       {.problem = &half.problem,
                        .options = options,
                        .most_work = work_share(run, time_share),
                        .violation = factor_at(algorithm->violation(), epsilon),
                        .lift = lift},
                       [&](Run& nested) {
                         nested.tighten_bound(half.upper_bound);
                         parallel::solve_part_as(worker, nested, *algorithm);
                         reward = nested.reward();
                         outcome = {.upper_bound = nested.upper_bound(),
                                    .kept_promise = nested.proves(part.solver->factor.at(epsilon)),
                                    .ran_out_of_time = nested.stop().requested()};
                       });
  // The parent run may have rejected that solution by rounding.
  if (run.can_improve(reward)) outcome.kept_promise = false;
  return outcome;
}

// False if more work would not lower the bound.
bool bound_automatically(Run& run, std::uint64_t work, double time_share) {
  if (run::should_abort(run)) return false;
  Run advisor(run, run.problem(), with_time_share(run, time_share));
  advisor.limit_work(work_share(run, time_share));
  automatic::solve_automatically(advisor, work);
  run.tighten_bound(advisor.upper_bound());
  return !advisor.done();
}

}  // namespace

HalfSolver read_half_solver(const Arguments& arguments, std::string_view role,
                            const Problem& sample) {
  DerivedSlot<Algorithm> slot = arguments.derived_slot<Algorithm>(role, sample);
  const Factor factor = slot.sample->factor().value_or(Factor{});
  const Factor violation = slot.sample->violation().value_or(Factor{});
  return {
      .role = std::string(role), .slot = std::move(slot), .factor = factor, .violation = violation};
}

HalfSolver read_strict_half_solver(const Arguments& arguments, std::string_view role,
                                   const Problem& sample) {
  HalfSolver solver = read_half_solver(arguments, role, sample);
  if (solver.slot.sample->violation()) {
    arguments.reject(role, "this algorithm may exceed the limits; expected one that keeps them");
  }
  return solver;
}

void solve_by_halves(parallel::Worker& worker, const TwoHalves& split, SearchSettings settings) {
  Run& run = worker.run();
  offer_unguessed(run, {}, "neither half earns anything");
  const bool is_guided = settings.order == SearchSettings::Order::guided;
  const auto lacks_proof = [&] { return !run.proves(split.factor) && !run.stop().requested(); };
  if (is_guided) bound_automatically(run, first_bound_work, first_bound_share);

  HalfOutcome quick = solve_half(worker, split.quick, split.epsilon, quick_half_share);
  const HalfOutcome slow = solve_half(worker, split.slow, split.epsilon, 1);
  const auto combine = [&] {
    run.tighten_bound(split.bound(quick.upper_bound, slow.upper_bound));
    if (quick.kept_promise && slow.kept_promise) run.tighten_bound(split.factor * run.reward());
  };
  combine();
  if (quick.ran_out_of_time && !run.stop().requested()) {
    quick = solve_half(worker, split.quick, split.epsilon, 1);
    combine();
  }

  constexpr std::uint64_t most_work = unlimited_work / bound_work_growth;
  for (std::uint64_t work = first_bound_work; is_guided && lacks_proof() && work < most_work;) {
    work *= bound_work_growth;
    if (!bound_automatically(run, work, 1)) return;
  }
}

}  // namespace normpack::paper
