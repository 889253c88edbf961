#include "search/part_run.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

namespace normpack {

double seconds_left(const Run& run) {
  const std::chrono::duration<double> left = run.stop().deadline - Clock::now();
  return std::max(0.0, left.count());
}

bool must_drop_everything(const Run& run) {
  const Problem& problem = run.problem();
  const std::size_t machines = problem.fleet ? problem.fleet->machines.size() : 0;
  return problem.sizes.size() + machines > small_problem_size && run.stop().requested();
}

void solve_part(Run& whole, RunPart part, const std::function<void(Run&)>& work) {
  const auto take_solution = [&](Solution solution, double reward,
                                 const std::optional<GuessOrigin>& guess) {
    if (whole.reward() > 0 && reward <= whole.reward()) return;
    GuessOrigin origin = guess.value_or(GuessOrigin{.source = "none", .branch = ""});
    part.lift(solution, origin);
    whole.offer(std::move(solution), std::move(origin));
  };
  RunControl control{.cancel = whole.stop().cancel};
  control.on_solution = [&](const Result& found) {
    take_solution(found.solution, found.reward, found.guess);
  };
  if (part.bounds_whole) {
    control.on_progress = [&](const Progress& row) { whole.tighten_bound(row.upper_bound); };
  }
  part.options.time_limit = std::min(part.options.time_limit, seconds_left(whole));
  part.options.memory_limit = whole.stop().memory_limit;
  Run nested(*part.problem, part.options, control, part.violation);

  const auto take_rest = [&] {
    take_solution(nested.best(), nested.reward(), nested.origin());
    whole.take_records_of(nested);
  };
  try {
    work(nested);
  } catch (...) {
    take_rest();
    throw;
  }
  take_rest();
}

}  // namespace normpack
