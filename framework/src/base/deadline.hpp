#pragma once

#include <chrono>

#include "normpack/stop.hpp"

namespace normpack::base {

[[nodiscard]] inline Clock::time_point seconds_after(Clock::time_point start, double seconds) {
  constexpr double practically_forever = 1e9;  // more would overflow the clock
  if (seconds >= practically_forever) return Clock::time_point::max();
  return start +
         std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

}  // namespace normpack::base
