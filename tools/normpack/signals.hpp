#pragma once

#include <atomic>
#include <thread>

namespace normpack::tool {

// From now on Ctrl-C and SIGTERM set the returned flag. One that comes two seconds or more after
// the first ends the process at once.
[[nodiscard]] const std::atomic<bool>* catch_stop_signals();

// For its lifetime, a signal sets the flag only after half a second. So a small input is read to
// its end and still gets a result. Make one at a time.
class ReadingGrace {
 public:
  ReadingGrace();
  ReadingGrace(const ReadingGrace&) = delete;
  ReadingGrace& operator=(const ReadingGrace&) = delete;
  ~ReadingGrace();

 private:
  std::jthread watcher_;
};

// Makes a closed pipe or a file size limit an error that can be reported.
void ignore_write_signals();

}  // namespace normpack::tool
