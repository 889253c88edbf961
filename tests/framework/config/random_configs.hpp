#pragma once

#include <map>
#include <string>
#include <vector>

#include "framework/config/with_files.hpp"

namespace normpack::test {

using Cells = std::map<std::string, std::string>;  // by column, or by key
using Words = std::vector<std::string>;

struct WrittenBudget {
  Cells keys;  // of size, over, capacity, base and group, those that are given
  std::map<std::string, Words> where;
  Words each;
  double limit = 0;
  std::map<Words, double> limits;  // if there are any, in place of `limit`
};

struct WrittenRule {
  std::string type;
  Cells keys;  // of of, at_least, at_most and exactly, those that are given
  std::map<std::string, Words> where;
  Words each;
  std::vector<Cells> table;  // its pairs, its placements, or the limits of at_most
};

// A config as the text of its cells and keys. The choices' own columns are size, cpu, tier and
// team; the machines' are speed, cores, busy, rack and zone.
struct WrittenConfig {
  std::string type;
  std::vector<Cells> items;
  std::vector<Cells> machines;
  std::vector<WrittenBudget> budgets;
  std::vector<WrittenRule> rules;

  [[nodiscard]] bool has_options() const { return items.front().contains("machine"); }
  // Its norms are all {type: top, count: 2}.
  [[nodiscard]] std::string yaml() const;
  [[nodiscard]] Files files() const;
};

[[nodiscard]] WrittenConfig random_config(unsigned seed);
// With at most one budget.
[[nodiscard]] WrittenConfig random_config_with_rules(unsigned seed);

}  // namespace normpack::test
