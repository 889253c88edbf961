#include "api/study/task_queue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "api/study/solution_files.hpp"
#include "io/files/spare_copy.hpp"

namespace normpack::api {
namespace {

// A run that must have one thread holds all others to that, since they would take turns with it.
std::size_t threads_for_all(const std::vector<StudyTask>& tasks) {
  std::size_t threads = 0;
  for (const StudyTask& task : tasks) {
    if (task.threads > 0 && (threads == 0 || task.threads < threads)) threads = task.threads;
  }
  return threads;
}

}  // namespace

TaskQueue::TaskQueue(const ConfigSource& configs, StudyPlan plan, const StudyOptions& options)
    : plan_(std::move(plan)), options_(&options) {
  const std::size_t threads = threads_for_all(plan_.tasks);
  for (std::size_t number = 0; number < plan_.tasks.size(); ++number) {
    plan_.tasks[number].number = number;
    plan_.tasks[number].threads = threads;
  }
  std::ranges::sort(plan_.inputs);
  plan_.inputs.erase(std::ranges::unique(plan_.inputs).begin(), plan_.inputs.end());
  if (options.solutions) {
    name_solution_files(*options.solutions, plan_.key, plan_.inputs, plan_.tasks);
  }
  for (const std::string& path : options.other_outputs) {
    [[maybe_unused]] const OutputFile checked(path, plan_.inputs);
  }
  if (options.output) {
    file_.emplace(*options.output, plan_.inputs);
    resume(configs, *options.output);
  }
  done_ = std::ranges::count_if(plan_.tasks, is_done);
}

void TaskQueue::resume(const ConfigSource& configs, const std::string& path) {
  EarlierRows earlier(path, plan_.key);
  std::size_t taken = 0;
  bool lacks_solutions = false;
  for (StudyTask& planned : plan_.tasks) {
    std::optional<StudyRow> row = earlier.take(planned.row);
    if (!row) continue;
    StudyTask task = planned;
    task.row = std::move(*row);
    if (!options_->solutions || !task.row.has_figures) {
      task.solution.reset();
    } else if (!recover_solution(configs, task, *options_)) {
      lacks_solutions = true;
      continue;
    }
    planned = std::move(task);
    ++taken;
  }
  if (taken > 0) {
    note(fmt::format("{} has {} of the {} runs already", path, taken, plan_.tasks.size()));
  }
  if (earlier.holds_more()) {
    keep_copy_of(path, "rows of other runs or other data");
  } else if (lacks_solutions) {
    keep_copy_of(path, "rows whose solutions are missing or changed, and which are run again");
  }
}

void TaskQueue::keep_copy_of(const std::string& path, std::string_view contents) const {
  note(
      fmt::format("{} holds {}, so a copy is kept in {}", path, contents, io::spare_copy_of(path)));
}

std::optional<StudyTask> TaskQueue::exchange(std::optional<StudyTask> done, bool wants_more) {
  const std::scoped_lock lock(mutex_);
  std::vector<StudyTask>& tasks = plan_.tasks;
  if (done) {
    const StudyTask& kept = tasks.at(done->number) = std::move(*done);
    if (file_ || options_->solutions) save();
    if (options_->on_row) options_->on_row(kept.row, ++done_, tasks.size());
  }
  while (next_ < tasks.size() && is_done(tasks[next_])) ++next_;
  if (!wants_more || next_ == tasks.size() || Stop{.cancel = options_->cancel}.cancelled()) {
    return std::nullopt;
  }
  StudyTask task = tasks[next_++];
  if (task.solution) give_start(task);
  return task;
}

void TaskQueue::give_start(StudyTask& task) const {
  for (std::size_t number = task.number; number-- > 0;) {
    const StudyTask& earlier = plan_.tasks[number];
    if (!is_sound(earlier.row) || !earlier.solution) continue;
    task.solution = earlier.solution;
    task.row.found_at = earlier.row.found_at;
    return;
  }
}

std::vector<StudyRow> TaskQueue::close() {
  const std::scoped_lock lock(mutex_);
  if (plan_.conclude && !Stop{.cancel = options_->cancel}.cancelled()) plan_.conclude(plan_.tasks);
  std::vector<StudyRow> rows = save();
  if (rows.size() < plan_.tasks.size()) {
    note(fmt::format("interrupted with {} of the {} runs not begun",
                     plan_.tasks.size() - rows.size(), plan_.tasks.size()));
  }
  return rows;
}

std::vector<StudyRow> TaskQueue::save() {
  std::vector<StudyRow> rows;
  for (const StudyTask& task : plan_.tasks) {
    if (is_done(task)) rows.push_back(task.row);
  }
  if (plan_.reconcile) plan_.reconcile(rows);
  std::optional<std::string> fault;
  if (options_->solutions) fault = write_solution_files(plan_.tasks, rows, *options_);
  try {
    if (file_) file_->write(study_table(plan_.key, rows));
  } catch (const RunError& error) {
    fault = error.what();
  }
  if (fault && !is_failing_) note(*fault);
  is_failing_ = fault.has_value();
  return rows;
}

void TaskQueue::note(const std::string& sentence) const {
  if (options_->on_note) options_->on_note(sentence);
}

}  // namespace normpack::api
