#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/parameter.hpp"
#include "points.hpp"

// How rewards read their numbers.
namespace normpack::rewards {

// An InputError unless the sum of these amounts, one for each row, is finite, and exact if they are
// integers.
void require_summable(const Table& table, const std::string& column,
                      const std::vector<double>& amounts);
// A column of such numbers, each at least 0.
[[nodiscard]] std::vector<double> summable_amounts(const Table& table, const std::string& column);

// The parameter `features`, the columns that it names, and each item's numbers in them.
[[nodiscard]] Parameter features_parameter();
[[nodiscard]] std::vector<std::string> feature_names(const Arguments& arguments);
[[nodiscard]] Points read_points(const Arguments& arguments);

// The parameter `weights`, with one for each `noun`; all 1 if it is left out.
[[nodiscard]] std::vector<double> read_weights(const Arguments& arguments, std::size_t count,
                                               const std::string& noun);

}  // namespace normpack::rewards
