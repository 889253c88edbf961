#pragma once

#include <cstddef>
#include <string>

#include "normpack/registry.hpp"

namespace normpack::io {

// While one lives, the long loops of reading on this thread end when the context is stopped. A
// table cannot hold that stop itself: it outlives the reading, and serves later runs.
class ReadingScope {
 public:
  // `doing` completes "interrupted while ...".
  ReadingScope(const Context& context, std::string doing);
  ReadingScope(const ReadingScope&) = delete;
  ReadingScope& operator=(const ReadingScope&) = delete;
  ~ReadingScope();

  // A RunError if this thread's innermost scope is stopped.
  static void heed_stop();

 private:
  const Context* context_;
  std::string doing_;
  const ReadingScope* outer_;
};

// Counts the work of a loop, and heeds the stop every few milliseconds. So a small input is always
// read to its end.
class ReadingPace {
 public:
  void step(std::size_t cells = 1) {
    done_ += cells;
    if (done_ < between_looks) return;
    done_ = 0;
    ReadingScope::heed_stop();
  }
  void step_bytes(std::size_t bytes) { step(bytes / 16); }

 private:
  static constexpr std::size_t between_looks = std::size_t{1} << 16;
  std::size_t done_ = 0;
};

}  // namespace normpack::io
