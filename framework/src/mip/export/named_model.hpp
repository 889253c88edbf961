#pragma once

#include <string>
#include <vector>

#include "mip/formulation/program.hpp"

namespace normpack::mip {

// A program's rows and columns, with names that LP and MPS files allow.
struct NamedModel : LinearModel {
  explicit NamedModel(Program program);

  // A row has one limit, or two that are equal.
  [[nodiscard]] static double limit_of(const Row& row) {
    return is_floor(row) ? row.lower : row.upper;
  }
  [[nodiscard]] static bool is_floor(const Row& row) { return row.upper == infinity; }

  bool minimises = false;  // minus the objective that it has
  std::vector<std::string> column_names;
  std::vector<std::string> row_names;
  std::vector<std::string> legend;  // lines for a comment: the ids that #1, #2, ... stand for
};

// Each number is the shortest text that reads back as the same double. The model needs a column,
// and each row a term.
[[nodiscard]] std::string lp_text(const NamedModel& model);
[[nodiscard]] std::string mps_text(const NamedModel& model);

}  // namespace normpack::mip
