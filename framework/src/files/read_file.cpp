#include "files/read_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <filesystem>

#include "files/descriptor.hpp"
#include "text/wording.hpp"

namespace normpack {
namespace {

namespace fs = std::filesystem;

// Tables address their cells with 32 bits.
constexpr std::size_t largest_file = std::size_t{1} << 31;

std::string similar_file(const fs::path& path) {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& entry :
       fs::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", ignored)) {
    if (entry.path().filename() != path.filename()) names.push_back(entry.path().filename());
  }
  return suggestion(path.filename().string(), names);
}

// After a cancel, reading goes on for as long as data keeps coming.
void wait_for_data(int pipe, const std::string& path, const Context& context) {
  constexpr int milliseconds = 100;
  pollfd request{.fd = pipe, .events = POLLIN, .revents = 0};
  for (int ready = 0; ready <= 0;) {
    const bool cancelled = context.stop.requested();
    ready = poll(&request, 1, milliseconds);
    if (cancelled && ready == 0) {
      throw RunError(fmt::format("interrupted while waiting for '{}'; there is no solution", path));
    }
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

std::string read_file(const std::string& path, const Location& named_at, const Context& context) {
  const auto failure = [&](const std::string& reason) {
    return InputError(named_at, fmt::format("cannot read '{}': {}", path, reason));
  };
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (file.get() < 0 && errno == ENOENT) throw failure("no such file" + similar_file(path));
  struct stat status{};
  if (file.get() < 0 || fstat(file.get(), &status) != 0) throw failure(last_system_error());
  if (context.files_read != nullptr) context.files_read->push_back(path);

  std::string bytes;
  std::size_t filled = 0;
  const auto stated_size = static_cast<std::size_t>(status.st_size);
  while (std::max(filled, stated_size) < largest_file) {
    constexpr std::size_t first_block = 4096;
    if (filled == bytes.size()) {
      bytes.resize(std::min(largest_file, std::max({stated_size + 1, 2 * filled, first_block})));
    }
    if (!S_ISREG(status.st_mode)) wait_for_data(file.get(), path, context);
    const ssize_t count = read(file.get(), &bytes[filled], bytes.size() - filled);
    if (count == 0) {
      bytes.resize(filled);
      return bytes;
    }
    if (count > 0) filled += count;
    if (count < 0 && errno != EINTR && errno != EAGAIN) throw failure(last_system_error());
  }
  throw failure("a file must be smaller than 2 GiB");
}

}  // namespace normpack
