#pragma once

#include <string>
#include <vector>

#include "instances.hpp"

namespace normpack::test {

struct SystemShape {
  InstanceShape items = {};
  // The systems to draw from; empty for all. Besides their names there are "two_matroids" and
  // "b_matching". "matching" has capacities of 1, and only "b_matching" may have `most_edges`.
  std::vector<std::string> families = {};
  bool opaque = true;  // whether a system may be wrapped in `opaque`
};

// Every family of SystemShape.
[[nodiscard]] const std::vector<std::string>& system_families();

// The items and budgets of small_instance, with a random system. The seeds cover parallel edges,
// capacities of 0, items that are dependent alone, and intervals that touch or have no length.
[[nodiscard]] Instance small_system_instance(unsigned seed, const SystemShape& shape = {});

// The problem of a complete config. Its `solver` section, if any, is ignored.
[[nodiscard]] Problem problem_from(const std::string& config_yaml);

}  // namespace normpack::test
