#pragma once

#include <optional>
#include <string>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/table.hpp"

namespace normpack::api {

// A column of a matrix that is taken for a machine's.
struct MatrixColumn {
  std::size_t column = 0;
  std::vector<Index> rows = {};  // some that hold a size
};

// Why one of them seems to hold something else, such as the jobs' priorities: its heading, or
// numbers that are far from those of the others.
[[nodiscard]] std::optional<std::string> stray_column(const Table& matrix,
                                                      const std::vector<MatrixColumn>& columns);

}  // namespace normpack::api
