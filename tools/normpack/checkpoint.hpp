#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "normpack/config.hpp"
#include "normpack/output_file.hpp"
#include "normpack/result.hpp"

namespace normpack::tool {

// Keeps a run's best result in a file. A thread of its own writes it, so the search never waits
// for the disk, and an improvement is kept however long the next one takes. A write that fails is
// a warning.
class Checkpoint {
 public:
  // An InputError if the path will not do. The config must outlive this.
  Checkpoint(const std::string& path, const Config& config);

  void keep_solution(const Result& result);
  // Cheap enough to call for every node of a search.
  void keep_bound(const Progress& progress);
  // Writes the final result's JSON, which nothing then replaces.
  void finish(const std::string& json);

 private:
  void write_until(const std::stop_token& ended);
  void write(const std::string& json);

  const Config* config_;
  OutputFile file_;
  bool is_failing_ = false;

  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::shared_ptr<const Result> best_;
  std::optional<Progress> latest_;
  bool changed_ = false;
  std::jthread writer_;  // last, so that it is joined first
};

}  // namespace normpack::tool
