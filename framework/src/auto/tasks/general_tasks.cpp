// The tasks that serve any model.
#include <algorithm>

#include "auto/tasks/portfolio.hpp"
#include "mip/exact/exact.hpp"

namespace normpack::automatic {
namespace {

// With few jobs, where bounds are weak or many plans tie, trying them all ends sooner than a tree.
bool is_worth_enumerating(Context& context) {
  if (context.presolved->is_multidimensional_knapsack()) return false;
  const model::Model& model = *context.presolved->model;
  const Fleet* fleet = model.problem->fleet.get();
  if (context.presolved->general) {
    return context.presolved->general->columns.job_count() <= effort::most_enumerated_jobs;
  }
  if (model.minimises()) {
    return fleet != nullptr ? fleet->job_ids.size() <= effort::most_enumerated_jobs
                            : model.problem->sizes.size() <= 2 * effort::most_enumerated_jobs;
  }
  return !model.is_packing() ||
         (fleet != nullptr && fleet->job_ids.size() <= effort::most_enumerated_jobs);
}

class EnumerationTask final : public Task {
 public:
  explicit EnumerationTask(Context& context)
      : has_tree_(context.presolved->fleet || context.presolved->general ||
                  context.presolved->model->minimises()),
        most_work_(context.presolved->most_work),
        next_work_(has_tree_ ? effort::first_enumeration
                             : std::min(most_work_, effort::first_enumeration_with_no_tree)) {}

  [[nodiscard]] bool is_ready() const override {
    return next_work_ <= most_work_ / 2 || (!has_tree_ && work() == 0);
  }
  [[nodiscard]] double share() const override { return effort::enumeration_share; }
  [[nodiscard]] std::uint64_t delay() const override { return has_tree_ ? next_work_ / 2 : 0; }

 private:
  Outcome step(Run& run) override {
    mip::search_exhaustively(run, next_work_);
    next_work_ = 3 * std::clamp<std::uint64_t>(next_work_, 1, unlimited_work / 3);
    return Outcome::worked;
  }

  bool has_tree_;
  std::uint64_t most_work_;
  std::uint64_t next_work_;
};

}  // namespace

void add_general_tasks(Portfolio& tasks) {
  tasks.push_back({"enumeration", Stage::search, is_worth_enumerating, make_task<EnumerationTask>});
}

}  // namespace normpack::automatic
