#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <string>

#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

constexpr const char* solve_patiently = "solve c.yaml --set solver.algorithm=patient ";

TEST_CASE("Ctrl-C and SIGTERM write the best solution so far and exit 0") {
  for (const int signal : {SIGINT, SIGTERM}) {
    const Workspace user;
    user.add_third_party();
    const pid_t command =
        user.start(std::string(solve_patiently) + "--set solver.time_limit=100 --output r.json");
    user.await("reward 8");
    kill(command, signal);
    CHECK(user.finish(command).status == 0);
    check_contains(user.read("r.json"), R"("status": "interrupted")");
    user.expect("check c.yaml r.json", 0, "earns 8");
  }
}

// Opening a pipe to write returns once the command has opened it to read.
int open_items_as_pipe(const Workspace& user, pid_t& command) {
  REQUIRE(mkfifo(user.path("pipe").c_str(), 0600) == 0);
  command = user.start("solve c.yaml --set problem.items=pipe --output -");
  const int pipe = open(user.path("pipe").c_str(), O_WRONLY);
  REQUIRE(pipe >= 0);
  return pipe;
}

TEST_CASE("a signal ends the wait for input that never comes") {
  const Workspace user;
  pid_t command = 0;
  const int pipe = open_items_as_pipe(user, command);
  kill(command, SIGINT);
  const Outcome outcome = user.finish(command);
  close(pipe);
  CHECK(outcome.status == 3);
  check_contains(outcome.err, "interrupted while waiting for 'pipe'");
}

TEST_CASE("a signal during reading still gives a result") {
  const Workspace user;
  pid_t command = 0;
  const int pipe = open_items_as_pipe(user, command);
  // Held still, so that the signal and the whole table are both there when it goes on.
  kill(command, SIGSTOP);
  const std::string items = user.read("items.csv");
  CHECK(write(pipe, items.data(), items.size()) == std::ssize(items));
  close(pipe);
  kill(command, SIGTERM);
  kill(command, SIGCONT);
  const Outcome outcome = user.finish(command);
  CHECK(outcome.status == 0);
  user.write("r.json", outcome.out);
  user.expect("check c.yaml r.json", 0, "is right");
}

TEST_CASE("the time limit ends a run") {
  const Workspace user;
  user.add_third_party();
  user.expect(std::string(solve_patiently) + "--set solver.time_limit=0.05", 0, "time_limit (");
}

TEST_CASE("a log gets a few rows, however often the bound moves") {
  const Workspace user;
  user.add_third_party();
  user.write("items.csv", "size,reward\n1,1\n50,20000\n");
  const Outcome outcome = user.run(std::string(solve_patiently) + "--set solver.time_limit=0.05");
  CHECK(std::ranges::count(outcome.err, '\n') < 100);
  check_contains(outcome.err, "reward 1  bound 20001");
  check_contains(outcome.err, "reward 1  bound 1000 ");
}

TEST_CASE("a terminal gets one live line, which is erased at the end") {
  Workspace user;
  user.add_third_party();
  user.program = "TERM=xterm " + user.program;
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE(terminal >= 0);
  REQUIRE(grantpt(terminal) == 0);
  REQUIRE(unlockpt(terminal) == 0);
  const std::string device = ptsname(terminal);
  user.expect(std::string(solve_patiently) + "--set solver.time_limit=0.3 2>" + device, 0, "");

  std::string shown;
  std::array<char, 4096> block{};
  for (ssize_t count = 0; (count = read(terminal, block.data(), block.size())) > 0;) {
    shown.append(block.data(), count);
  }
  close(terminal);
  check_contains(shown, "reward 8");
  CHECK(shown.find('\n') == std::string::npos);
  CHECK(shown.ends_with("\r\x1b[K"));
}

}  // namespace
}  // namespace normpack::test
