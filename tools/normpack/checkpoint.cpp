#include "checkpoint.hpp"

#include <chrono>
#include <exception>
#include <utility>

#include "console.hpp"
#include "normpack/errors.hpp"
#include "normpack/objective.hpp"
#include "normpack/result_files.hpp"
#include "normpack/usage.hpp"
#include "outputs.hpp"

namespace normpack::tool {
namespace {

// A stream cannot be written over, and a pipe could hold up the end of the run.
OutputFile checkpoint_file(const std::string& path, const Config& config) {
  if (is_a_stream(path) || format_of(path) != ResultFormat::json) {
    throw InputError("cannot keep a checkpoint in '" + path +
                     "': expected an ordinary file for JSON, such as best.json");
  }
  OutputFile file(path, config.files_read);
  refuse_other_formats(path, "a checkpoint", {".json"});
  return file;
}

Result with_bound(Result result, const std::optional<Progress>& latest) {
  result.status = Status::interrupted;
  // A row from before this solution may lie a last bit below its reward.
  if (!latest || latest->reward != result.reward) return result;
  if (latest->upper_bound >= result.upper_bound) return result;
  const double bound = result.upper_bound = latest->upper_bound;
  result.gap = gap_between(result.reward, bound);
  result.seconds = latest->seconds;
  if (result.guarantee && proves_factor(result.guarantee->factor, result.reward, bound)) {
    result.guarantee->proved = true;
  }
  return result;
}

}  // namespace

Checkpoint::Checkpoint(const std::string& path, const Config& config)
    : config_(&config),
      file_(checkpoint_file(path, config)),
      writer_([this](const std::stop_token& ended) { write_until(ended); }) {}

void Checkpoint::keep_solution(const Result& result) {
  auto copy = std::make_shared<const Result>(result);
  const std::scoped_lock lock(mutex_);
  best_ = std::move(copy);
  if (!std::exchange(changed_, true)) wake_.notify_one();
}

void Checkpoint::keep_bound(const Progress& progress) {
  const std::scoped_lock lock(mutex_);
  latest_ = progress;
  if (best_ && !std::exchange(changed_, true)) wake_.notify_one();
}

void Checkpoint::finish(const std::string& json) {
  writer_ = {};  // stops and joins it
  write(json);
}

void Checkpoint::write_until(const std::stop_token& ended) {
  constexpr std::chrono::milliseconds pause(500);
  std::unique_lock lock(mutex_);
  while (wake_.wait(lock, ended, [this] { return changed_; }) && !ended.stop_requested()) {
    changed_ = false;
    const std::shared_ptr<const Result> best = best_;
    const std::optional<Progress> latest = latest_;
    lock.unlock();
    try {
      write(without_control_codes(result_json(*config_, with_bound(*best, latest))));
    } catch (const std::exception& error) {
      log_error(std::string("warning: a checkpoint was skipped: ") + error.what());
    }
    lock.lock();
    changed_ = changed_ || is_failing_;  // the disk may have room again later
    wake_.wait_for(lock, ended, pause, [] { return false; });
  }
}

void Checkpoint::write(const std::string& json) {
  try {
    file_.write(json);
    is_failing_ = false;
  } catch (const RunError& error) {
    if (std::exchange(is_failing_, true)) return;
    log_error(std::string("warning: the checkpoint is out of date: ") + error.what());
  }
}

}  // namespace normpack::tool
