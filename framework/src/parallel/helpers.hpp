#pragma once

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <cstddef>
#include <functional>
#include <optional>
#include <utility>

#include "normpack/stop.hpp"

namespace normpack::parallel {

// Threads that start only once `due` has passed. Each calls `help` with its number, from 1.
class Helpers {
 public:
  // Of all `threads`, those that neither lead nor help are spare.
  Helpers(std::size_t threads, std::size_t count, Clock::time_point due,
          std::function<void(std::size_t)> help)
      : count_(count), due_(due), help_(std::move(help)), arena_(static_cast<int>(threads)) {}

  // For a leader that is to use the spare threads.
  void lead(const std::function<void()>& work) { arena_.execute(work); }
  void start_if_due();
  void join();

 private:
  std::size_t count_;
  Clock::time_point due_;
  std::function<void(std::size_t)> help_;
  tbb::task_arena arena_;
  std::optional<tbb::task_group> group_;
};

}  // namespace normpack::parallel
