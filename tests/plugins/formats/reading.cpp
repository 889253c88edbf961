#include "reading.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "support/instances.hpp"
#include "support/messages.hpp"
#include "support/scratch_folder.hpp"

namespace normpack::test {

Config read_as(const std::string& keys, const std::string& text, const std::string& rest) {
  const ScratchFolder folder;
  folder.write("data.txt", text);
  folder.write("c.yaml", "problem: {file: data.txt, type: " + keys + "}\n" + rest);
  Registry own = registry();
  Config config = load_config(own, folder.path("c.yaml"));
  CHECK(std::ranges::count(config.files_read, folder.path("data.txt")) == 1);
  return config;
}

double optimum_of(Config config) {
  config.options = {.time_limit = HUGE_VAL, .gap = 0};
  const Result result = solve(config);
  CHECK(result.status == Status::optimal);
  return result.reward;
}

std::string notes_of(const Config& config) {
  std::string lines;
  for (const std::string& note : solve(config).notes) lines += note + "\n";
  return lines;
}

void check_unreadable(const std::string& keys, const std::string& text,
                      const std::string& message) {
  CAPTURE(text);
  check_contains(input_error_of([&] { static_cast<void>(read_as(keys, text)); }), message);
}

}  // namespace normpack::test
