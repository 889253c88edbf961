#include "api/conflict/prober.hpp"

#include <algorithm>
#include <cmath>

#include "auto/auto.hpp"
#include "run/run_model.hpp"
#include "run/time_left.hpp"

namespace normpack::api {
namespace {

std::uint64_t work_to_copy(const Problem& problem) {
  std::uint64_t parts = problem.sizes.size() + (problem.fleet ? problem.fleet->machines.size() : 0);
  for (const NamedRule& rule : rules_of(problem)) {
    for (const RuleRow& row : rule.stated->rows) parts += row.part_count() + row.terms.size();
  }
  return 20'000 + (300 * parts);
}

}  // namespace

Prober::Prober(Run& run) : run_(&run), copy_(run.problem()), set_up_work_(work_to_copy(copy_)) {}

void Prober::allow(std::uint64_t work) {
  allowed_ = work;
  was_cut_short_ = false;
}

Feasibility Prober::ask(const Variant& variant) {
  if (run::should_abort(*run_)) return {};
  variant.install_in(copy_);
  run_->add_work(set_up_work_);
  SolverOptions options = run_->options();
  options.gap = 0;
  options.threads = 1;
  Run child(*run_, copy_, options);
  for (const Solution& earlier : found_) {
    if (!child.done()) child.offer(earlier);
  }
  if (!child.done()) {
    if (!found_.empty()) run::offer_near_miss(child, found_.front());
    child.limit_work(allowed_);
    automatic::solve_automatically(child, allowed_);
  }
  if (!run::has_incumbent(child)) {
    const bool is_refuted = child.upper_bound() == -HUGE_VAL;
    was_cut_short_ = was_cut_short_ || (!is_refuted && child.work_left() == 0);
    return {.is_refuted = is_refuted};
  }
  const auto is_the_same = [&](const Solution& earlier) {
    return earlier.items == child.best().items && earlier.machines == child.best().machines;
  };
  if (!child.best().items.empty() && std::ranges::none_of(found_, is_the_same)) {
    constexpr std::size_t most_kept = 8;
    found_.push_front(child.best());
    if (found_.size() > most_kept) found_.pop_back();
  }
  return {.solution = child.best()};
}

}  // namespace normpack::api
