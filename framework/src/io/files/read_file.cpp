#include "io/files/read_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/files/descriptor.hpp"
#include "io/files/file_hashes.hpp"
#include "io/files/gzip.hpp"
#include "io/files/reading_scope.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

namespace fs = std::filesystem;

std::string similar_file(const fs::path& path) {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& entry :
       fs::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", ignored)) {
    if (entry.path().filename() != path.filename()) names.push_back(entry.path().filename());
  }
  return suggestion(path.filename().string(), names);
}

// After a stop, a small input is still read for as long as data keeps coming.
void wait_for_data(int pipe, const std::string& path, const Context& context) {
  constexpr int milliseconds = 50;
  pollfd request{.fd = pipe, .events = POLLIN, .revents = 0};
  for (int ready = 0, waits_after_stop = 0; ready <= 0;) {
    if (context.stop.requested()) ++waits_after_stop;
    ready = poll(&request, 1, milliseconds);
    if (ready == 0 && waits_after_stop > 1) {
      throw_if_stopped(context, fmt::format("waiting for '{}'", path));
    }
  }
}

// Reads to the end under the limits, and appends to `kept` if there is one. False on a failure.
bool read_blocks(int file, const struct stat& status, const std::string& path,
                 const Context& context, Content content, std::string* kept) {
  const auto stated_size = static_cast<std::size_t>(status.st_size);
  constexpr std::size_t pipe_size = 65536;
  std::string block(stated_size > 0 ? std::min(stated_size, InputScreen::block_size) : pipe_size,
                    '\0');
  InputScreen screen(content, path);
  ReadingPace pace;
  while (true) {
    if (!S_ISREG(status.st_mode)) wait_for_data(file, path, context);
    const ssize_t count = read(file, block.data(), block.size());
    if (count == 0) return true;
    if (count < 0 && errno != EINTR && errno != EAGAIN) return false;
    if (count < 0) continue;
    const std::string_view fresh(block.data(), count);
    screen.pass(fresh);
    screen.expect(stated_size);
    // A trickle from a pipe counts for more, or it could outlast the stop for minutes.
    pace.step_bytes(S_ISREG(status.st_mode) ? fresh.size() : pipe_size);
    if (kept == nullptr) continue;
    if (kept->empty()) kept->reserve(stated_size);
    kept->append(fresh);
  }
}

}  // namespace

void throw_if_stopped(const Context& context, std::string_view doing) {
  if (!context.stop.requested()) return;
  throw RunError(context.stop.cancelled()
                     ? fmt::format("interrupted while {}; there is no solution", doing)
                     : fmt::format("the time limit passed while {}; there is no solution. Raise "
                                   "solver.time_limit, which includes reading",
                                   doing));
}

std::string resolve(const std::string& path, const Context& context) {
  return fs::path(context.folder) / path;
}

std::string read_file(const std::string& path, const Location& named_at, const Context& context,
                      Content content) {
  const auto failure = [&](const std::string& reason) {
    return InputError(named_at, fmt::format("cannot read '{}': {}", path, reason));
  };
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (file.get() < 0 && errno == ENOENT) throw failure("no such file" + similar_file(path));
  struct stat status{};
  if (file.get() < 0 || fstat(file.get(), &status) != 0) throw failure(last_system_error());
  if (context.files_read != nullptr) context.files_read->push_back(path);

  const ReadingScope scope(context, fmt::format("reading '{}'", path));
  const auto read_into = [&](std::string* kept) {
    if (!read_blocks(file.get(), status, path, context, content, kept)) {
      throw failure(last_system_error());
    }
  };
  if (content == Content::table && S_ISREG(status.st_mode) &&
      std::cmp_greater(status.st_size, most_kept_unscreened)) {
    read_into(nullptr);
    if (lseek(file.get(), 0, SEEK_SET) != 0) throw failure(last_system_error());
  }
  std::string bytes;
  read_into(&bytes);
  if (is_gzip(bytes)) bytes = gunzip(bytes, content, path);
  FileHashes::add(path, bytes, context);
  return bytes;
}

}  // namespace normpack::io
