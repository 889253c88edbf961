#include <doctest/doctest.h>

#include <csignal>
#include <filesystem>
#include <string>

#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

TEST_CASE("--report writes a page beside the summary and the result") {
  const Workspace user;
  user.expect("solve c.yaml --report r.html --output r.json", 0, "Reward     12");
  user.expect("check c.yaml r.json", 0, "earns 12");
  const std::string page = user.read("r.html");
  for (const char* part : {"<!DOCTYPE html>", "Reward 12, proved optimal", "takes 2 of 3 items",
                           "c.yaml · knapsack · solved by auto", "100.0%", "<bdi>c, d</bdi>"}) {
    check_contains(page, part);
  }
  for (const char* reference : {"://", "src=", "href=", "url(", "@import"}) {
    CHECK(page.find(reference) == std::string::npos);
  }
  CHECK(page.find(user.path()) == std::string::npos);
}

TEST_CASE("a report names machines or facilities, as the config or else the problem does") {
  const Workspace user;
  const std::string solve = "solve --report r.html '" + source_folder() + "/configs/";
  user.expect(solve + "servers/config.yaml'", 0, "optimal");
  check_contains(user.read("r.html"), "<button class='owner'><bdi>echo-gpu</bdi></button>");
  check_contains(user.read("r.html"), "the total of the 2 largest");
  user.expect(solve + "depots/config.yaml' --set solver.gap=0.5", 0, "Reward");
  check_contains(user.read("r.html"), "<h2>Depots</h2>");
  user.expect(solve + "depots/config.yaml' --set solver.gap=0.5 --set report=", 0, "Reward");
  check_contains(user.read("r.html"), "<h2>Facilities</h2>");
}

TEST_CASE("a bad path for a report is refused before solving") {
  const Workspace user;
  user.expect("solve c.yaml --report items.csv", 2, "it is an input");
  user.expect("solve c.yaml --report none/r.html", 2, "its folder does not exist");
  user.expect("solve c.yaml --report .", 2, "not of a folder");
  user.expect("solve c.yaml --report -", 2, "expected a file");
  std::filesystem::create_symlink("r", user.path("link"));
  for (const std::string path : {"r", "./r", "link"}) {
    user.expect("solve c.yaml --output r --report " + path, 2, "it is the --output too");
    user.expect("solve c.yaml --checkpoint r --report " + path, 2, "it is the --checkpoint too");
  }
  CHECK_FALSE(std::filesystem::exists(user.path("r")));
}

TEST_CASE("a report that cannot be written loses no result") {
  const Workspace user;
  user.expect("solve c.yaml --report /dev/full --output r.csv", 3, "went to stdout instead");
  user.write("printed.json", user.read("stdout"));
  user.expect("check c.yaml printed.json", 0, "earns 12");
  user.expect("check c.yaml r.csv", 0, "earns 12");
}

TEST_CASE("a run that fails or is interrupted has a report that says so") {
  const Workspace user;
  user.add_third_party();
  user.expect("solve c.yaml --report r.html --set solver.algorithm=broken", 3, "it broke");
  check_contains(user.read("r.html"), "Reward 8, from a run that failed");
  check_contains(user.read("r.html"), "it broke");

  const pid_t command = user.start(
      "solve c.yaml --report r.html --set solver.algorithm=patient --set solver.time_limit=100");
  user.await("reward 8");
  kill(command, SIGINT);
  CHECK(user.finish(command).status == 0);
  check_contains(user.read("r.html"), "interrupted</span> The best solution so far.");
}

}  // namespace
}  // namespace normpack::test
