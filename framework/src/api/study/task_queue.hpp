#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <vector>

#include "api/study/study_table.hpp"
#include "api/study/study_task.hpp"
#include "normpack/output_file.hpp"

namespace normpack::api {

struct StudyPlan {
  StudyKey key;
  std::vector<StudyTask> tasks = {};  // those with a `solution` share theirs with their neighbours
  std::vector<std::string> inputs = {};
  // Passes solutions, bounds and ratios between the rows so far.
  std::function<void(std::vector<StudyRow>&)> reconcile = {};
  // A final pass over the tasks, unless the study is cancelled.
  std::function<void(std::vector<StudyTask>&)> conclude = {};
};

// Hands out a study's tasks, and keeps their rows in the output file. Any thread may call it.
class TaskQueue {
 public:
  // Takes over what the output file has already.
  TaskQueue(const ConfigSource& configs, StudyPlan plan, const StudyOptions& options);

  // Takes a task that is done, if there is one, and gives the next.
  [[nodiscard]] std::optional<StudyTask> exchange(std::optional<StudyTask> done, bool wants_more);
  [[nodiscard]] std::vector<StudyRow> close();

 private:
  void resume(const ConfigSource& configs, const std::string& path);
  void give_start(StudyTask& task) const;
  // Reconciles the rows so far, and writes them and their solutions.
  std::vector<StudyRow> save();
  void keep_copy_of(const std::string& path, std::string_view contents) const;
  void note(const std::string& sentence) const;

  StudyPlan plan_;
  const StudyOptions* options_;
  std::optional<OutputFile> file_;
  std::mutex mutex_;
  std::size_t next_ = 0;
  std::size_t done_ = 0;
  bool is_failing_ = false;
};

}  // namespace normpack::api
