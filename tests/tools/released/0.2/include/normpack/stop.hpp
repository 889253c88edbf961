#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>

namespace normpack {

using Clock = std::chrono::steady_clock;

inline constexpr std::size_t usual_memory_limit = std::size_t{2} << 30;

// Tells long work when to end, and how large it may grow. Asking reads the clock, so ask about once
// a millisecond.
struct Stop {
  Clock::time_point deadline = Clock::time_point::max();
  const std::atomic<bool>* cancel = nullptr;  // may be set from a signal handler or another thread
  // The bytes that tables and search trees may take. Work that needs more goes on in less, or ends
  // as it does when it is stopped.
  std::size_t memory_limit = usual_memory_limit;

  [[nodiscard]] bool cancelled() const { return cancel != nullptr && cancel->load(); }
  [[nodiscard]] bool requested() const { return cancelled() || Clock::now() >= deadline; }
};

}  // namespace normpack
