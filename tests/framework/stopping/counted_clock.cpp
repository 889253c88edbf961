#include "counted_clock.hpp"

#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <ctime>

namespace {

std::atomic<std::uint64_t> look_count = 0;

}  // namespace

// Takes the place of the C library's function in this program, and in the plugins that it loads.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the library's are reserved
extern "C" [[gnu::visibility("default")]] int clock_gettime(clockid_t clock,
                                                            timespec* time) noexcept {
  if (clock != CLOCK_MONOTONIC) return static_cast<int>(syscall(SYS_clock_gettime, clock, time));
  *time = {.tv_sec = static_cast<time_t>(++look_count), .tv_nsec = 0};
  return 0;
}

std::uint64_t normpack::test::looks_at_clock() { return look_count; }
