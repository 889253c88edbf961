#pragma once

#include <mutex>
#include <optional>
#include <thread>

#include "normpack/result.hpp"
#include "normpack/stop.hpp"
#include "report/wording.hpp"

namespace normpack::tool {

// Shows a run on stderr while it lives. A terminal gets one line that keeps time. A log gets the
// first state, the last, and between them at most a row a second.
class ProgressDisplay {
 public:
  ProgressDisplay(Clock::time_point start, report::Sense sense);

  // Cheap enough to call for every node of a search.
  void update(const Progress& progress);

 private:
  void tick_until(const std::stop_token& ended);
  void show();

  Clock::time_point start_;
  report::Sense sense_;
  bool live_;
  std::mutex mutex_;
  std::optional<Progress> latest_;
  bool changed_ = false;
  std::jthread ticker_;  // last, so that it is joined first
};

}  // namespace normpack::tool
