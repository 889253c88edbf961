#pragma once

#include <map>
#include <string>
#include <vector>

#include "normpack/component.hpp"
#include "scanner.hpp"

namespace normpack::formats {

// A participatory budgeting election, from a file in the format of pabulib.org/format.
struct Election {
  struct Column {
    std::string name;  // in lower case
    std::vector<std::string> cells = {};
  };

  double budget = 0;

  // By project.
  std::vector<std::string> ids;
  std::vector<double> costs;
  std::vector<double> votes;   // the weight of the voters who name it
  std::vector<double> scores;  // their points, times their weights
  std::vector<Column> other_columns;

  // For each set of projects, in rising order, the weight of the voters who support just those.
  std::map<std::vector<Index>, double> supporters;

  std::vector<std::string> warnings;
};

[[nodiscard]] Election read_pabulib(Scanner& scanner);

}  // namespace normpack::formats
