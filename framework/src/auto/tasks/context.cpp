#include "auto/tasks/context.hpp"

#include <algorithm>
#include <cmath>

#include "auto/effort.hpp"
#include "auto/general/search/greedy.hpp"
#include "run/run_model.hpp"
#include "run/time_left.hpp"

namespace normpack::automatic {

General::General(const Run& run)
    : constraints(run::model_of(run)),
      columns(run, constraints),
      guide(plain_guide(constraints, columns)) {}

Presolved::Presolved(Run& run, const MwisOracle* mwis, std::uint64_t work)
    : model(&run::model_of(run)),
      oracle(mwis),
      most_work(work),
      is_additive(presolve::is_additive(*run.problem().reward)) {
  if (!model->is_packing()) {
    knapsack = knapsack_rows_of(run);
    ruled = ruled_selection_of(run);
    if (ruled) multiple_choice = MultipleChoice::of(run, *ruled);
    const bool is_maximised = model->minimised.empty() && !model->reward_floor;
    if (is_maximised && run.upper_bound() > -HUGE_VAL && !is_multidimensional_knapsack()) {
      general = std::make_unique<General>(run);
    }
    return;
  }
  if (!run.problem().fleet) {
    presolve::Candidates candidates = presolve::find_candidates(run);
    if (!run::should_abort(run)) {
      selection = std::make_unique<Selection>(*model, std::move(candidates));
    }
  } else if (is_additive) {
    fleet = std::make_unique<FleetModel>(run);
    if (fleet->pair_count() == 0) fleet.reset();
  }
}

parallel::Requirements Presolved::requirements() const {
  const std::size_t bytes = effort::worker_bytes_per_item * model->problem->sizes.size();
  if (knapsack || general) {
    const bool has_lp = general && general->relaxation;
    return {.bytes = (2 * bytes) + (knapsack ? effort::mdkp_copies * knapsack->bytes() : 0) +
                     (general ? effort::worker_bytes_per_column * general->columns.count() : 0) +
                     (has_lp ? 4 * general->relaxation->lp.bytes() : 0)};
  }
  if (!fleet) return {.bytes = selection ? bytes : 2 * bytes};
  // The root of a large tree is long, so all threads work inside it.
  const bool is_large =
      !fleet->shares_job_list() && fleet->pair_count() >= effort::pairs_for_threads_in_a_node;
  return {.bytes = std::max(effort::worker_bytes_per_pair * fleet->pair_count(),
                            2 * relaxation_bytes(*fleet)),
          .leader_borrows_threads = is_large,
          .waits_for_a_call = is_large};
}

}  // namespace normpack::automatic
