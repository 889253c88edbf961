#include "signals.hpp"

#include <chrono>
#include <condition_variable>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <mutex>
#include <stop_token>

namespace normpack::tool {
namespace {

std::atomic<bool> stop_requested = false;
std::atomic<std::int64_t> first_request_ms = 0;
std::atomic<bool> is_in_grace = false;

std::int64_t monotonic_ms() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (now.tv_sec * 1000) + (now.tv_nsec / 1'000'000);
}

// Tools such as `timeout` signal both the process and its group, which must count as once.
void on_stop_signal(int signal) {
  constexpr std::int64_t patience_ms = 2000;
  const std::int64_t now_ms = monotonic_ms();
  std::int64_t first_ms = 0;
  if (!first_request_ms.compare_exchange_strong(first_ms, now_ms) &&
      now_ms - first_ms >= patience_ms) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
  if (!is_in_grace) stop_requested = true;
}

void stop_when_grace_is_over(const std::stop_token& reading_ended) {
  constexpr std::int64_t grace_ms = 500;
  constexpr std::chrono::milliseconds interval(20);
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any wake;
  while (!reading_ended.stop_requested()) {
    const std::int64_t first_ms = first_request_ms;
    if (first_ms != 0 && monotonic_ms() - first_ms >= grace_ms) stop_requested = true;
    wake.wait_for(lock, reading_ended, interval, [] { return false; });
  }
}

}  // namespace

const std::atomic<bool>* catch_stop_signals() {
  struct sigaction action{};
  action.sa_handler = on_stop_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  return &stop_requested;
}

ReadingGrace::ReadingGrace() : watcher_(stop_when_grace_is_over) { is_in_grace = true; }

ReadingGrace::~ReadingGrace() {
  is_in_grace = false;
  if (first_request_ms != 0) stop_requested = true;
}

void ignore_write_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace normpack::tool
