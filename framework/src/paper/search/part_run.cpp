#include "paper/search/part_run.hpp"

#include <algorithm>
#include <utility>

#include "run/time_left.hpp"

namespace normpack::paper {

void solve_part(Run& parent, RunPart part, const std::function<void(Run&)>& work) {
  const auto take_solution = [&](Solution solution, double reward,
                                 const std::optional<GuessOrigin>& guess) {
    if (parent.reward() > 0 && reward <= parent.reward()) return;
    GuessOrigin origin = guess.value_or(GuessOrigin{.source = "none", .branch = ""});
    part.lift(solution, origin);
    parent.offer(std::move(solution), std::move(origin));
  };
  RunControl control{.cancel = parent.stop().cancel};
  control.on_solution = [&](const Result& found) {
    take_solution(found.solution, found.reward, found.guess);
  };
  if (part.bounds_parent) {
    control.on_progress = [&](const Progress& row) { parent.tighten_bound(row.upper_bound); };
  }
  part.options.time_limit = std::min(part.options.time_limit, run::seconds_left(parent));
  part.options.memory_limit = parent.stop().memory_limit;
  Run nested(*part.problem, part.options, control, part.violation);
  nested.limit_work(std::min(part.most_work, parent.work_left()));

  const auto take_rest = [&] {
    take_solution(nested.best(), nested.reward(), nested.origin());
    parent.add_work(nested.work());
    parent.take_records_of(nested);
  };
  try {
    work(nested);
  } catch (...) {
    take_rest();
    throw;
  }
  take_rest();
}

}  // namespace normpack::paper
