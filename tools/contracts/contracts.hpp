#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "contracts/effort.hpp"
#include "normpack/registry.hpp"

// Tries the promises that the public headers ask of a component, on small seeded cases.
namespace normpack::contracts {

// A broken promise, with the smallest case found that shows it.
struct Finding {
  std::string promise;
  std::string evidence;
  std::vector<std::string> facts = {};  // the case, a line each
};

struct Report {
  std::size_t cases = 0;      // that passed
  std::size_t cut_short = 0;  // of those, unasked, so that no factor could be checked
  // A plugin's own kind has no contract here. This is the component whose sample uses it.
  std::string tried_through = {};
  std::optional<Finding> finding = {};
};

// The registry supplies the component's parts, and those of the problems that it is given.
[[nodiscard]] Report try_contract(const Registry& registry, const Registry::Entry& entry,
                                  const Effort& effort = {});

// Lines for people. The first follows the component's name.
[[nodiscard]] std::string in_words(const Report& report);

}  // namespace normpack::contracts
