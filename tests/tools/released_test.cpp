// What users wrote for a release, or stored with it, must work in every later one. Each folder of
// released/ belongs to one release: add one for a new release, and never change the others.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "support/instances.hpp"
#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

using Folder = std::filesystem::directory_iterator;

std::vector<std::filesystem::directory_entry> releases() {
  std::vector entries(Folder(source_folder() + "/tests/tools/released"), Folder());
  std::erase_if(entries, [](const auto& entry) { return !entry.is_directory(); });
  return entries;
}

TEST_CASE("plugins built with a release's headers keep their contracts") {
  for (const auto& release : releases()) {
    const std::string built =
        build_folder() + "/tests/tools/released/" + release.path().filename().string();
    for (const auto& file : Folder(release.path() / "plugins")) {
      if (file.path().extension() != ".cpp") continue;
      Workspace().expect(fmt::format("test-plugin '{}/{}.so'", built, file.path().stem().string()),
                         0, " passed, 0 failed");
    }
  }
}

// NAME.yaml has its result in NAME.json, and its plan in each other form that is there.
void check_still_read(const Workspace& user, const std::string& name) {
  std::vector<std::string> commands{"check {0}.yaml {0}.json", "check {0}.json {0}.json",
                                    "solve {0}.yaml --start {0}.json -o new.json",
                                    "check {0}.json new.json"};
  for (const char* ending : {".csv", ".xlsx", ".ods"}) {
    if (!std::filesystem::exists(user.path(name + ending))) continue;
    commands.push_back(std::string("check {0}.yaml {0}") + ending);
    commands.push_back(std::string("solve {0}.json --start {0}") + ending);
  }
  for (const std::string& command : commands) {
    const std::string arguments = fmt::format(fmt::runtime(command), name);
    const Outcome outcome = user.run(arguments);
    INFO(arguments, ": ", outcome.out, outcome.err);
    CHECK(outcome.status == 0);
    CHECK(outcome.err.find("has changed") == std::string::npos);
  }
}

TEST_CASE("a release's configs, results and solutions are still read") {
  for (const auto& release : releases()) {
    INFO(release.path().string());
    const Workspace user;
    std::filesystem::copy(release, user.path("old"));
    std::size_t configs = 0;
    for (const auto& file : Folder(release)) {
      if (file.path().extension() != ".yaml") continue;
      check_still_read(user, "old/" + file.path().stem().string());
      ++configs;
    }
    CHECK(configs >= 3);
  }
}

// A line has a kind, a name and the parameters.
void check_still_serves(const std::string& line) {
  std::istringstream words(line);
  std::string kind;
  std::string name;
  words >> kind >> name;
  const auto entries = registry().entries(kind);
  const auto entry = std::ranges::find(
      entries, name, [](const Registry::Entry* each) { return each->description.name; });
  REQUIRE(entry != entries.end());
  std::vector<Parameter> added = (*entry)->description.parameters;
  for (std::string key; words >> key;) {
    CHECK(std::erase_if(added, [&](const Parameter& each) { return each.name() == key; }) == 1);
  }
  CHECK(std::ranges::none_of(added, &Parameter::is_required));
}

TEST_CASE("a release's components keep their parameters, and gain none that is required") {
  for (const auto& release : releases()) {
    std::ifstream components(release.path() / "components.txt");
    REQUIRE(components.is_open());
    for (std::string line; std::getline(components, line);) {
      CAPTURE(line);
      check_still_serves(line);
    }
  }
}

}  // namespace
}  // namespace normpack::test
