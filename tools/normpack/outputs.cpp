#include "report_file.hpp"

#include <filesystem>
#include <system_error>

#include "normpack/errors.hpp"

namespace normpack::tool {
namespace {

// Where a write would land, even if no file is there yet.
std::filesystem::path destination_of(const std::string& name) {
  namespace fs = std::filesystem;
  constexpr int most_links = 40;
  std::error_code ignored;
  fs::path path = fs::absolute(name, ignored);
  for (int links = 0; links < most_links && fs::is_symlink(path, ignored); ++links) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return fs::weakly_canonical(path, ignored);
}

}  // namespace

std::optional<OutputFile> report_file(const Request& request,
                                      const std::vector<std::string>& inputs) {
  if (!request.report) return std::nullopt;
  const std::string& path = *request.report;
  const auto refusal = [&](const std::string& why) {
    return InputError("cannot write the report to '" + path + "': " + why);
  };
  if (path == "-" || path == "/dev/stdout") throw refusal("expected a file, such as report.html");
  OutputFile file(path, inputs);
  const auto is_also = [&](const std::optional<std::string>& other) {
    return other && destination_of(*other) == destination_of(path);
  };
  if (is_also(request.output)) throw refusal("it is the --output too; choose another name");
  if (is_also(request.checkpoint)) throw refusal("it is the --checkpoint too; choose another name");
  return file;
}

}  // namespace normpack::tool
