#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/table_data.hpp"
#include "normpack/config.hpp"

// The columns of a plan, which has a row for each choice made. Its writers and its reader share
// them, so that they agree.
namespace normpack::api {

inline constexpr std::string_view plan_sheet_name = "plan";

struct PlanColumn {
  enum class Holds : std::uint8_t { ids, machine_ids, numbers, input };

  Holds holds = Holds::input;
  std::string heading;
  std::string name = {};                   // its heading in a plain plan, if it is in one
  std::optional<std::size_t> source = {};  // the column of the problem's table that says the same
  std::span<const double> numbers = {};    // by item
};

// Whether the config has `plan: keep_input`.
[[nodiscard]] bool keeps_input(const Config& config);

// The ids, the machines, each resource and the reward.
[[nodiscard]] std::vector<PlanColumn> plain_columns(const Problem& problem);
// The same under the input's headings, less a `size` that the problem does not have.
[[nodiscard]] std::vector<PlanColumn> matched_columns(const Problem& problem);
// All the input's columns in their order, and those of the matched ones that it lacks.
[[nodiscard]] std::vector<PlanColumn> kept_columns(const Problem& problem);

// The table's columns with `own` in place of their sources. Ids with no source come first, and the
// rest last. A column whose heading one of `own` needs is marked "(input)".
[[nodiscard]] std::vector<PlanColumn> among_columns_of(const Table::Data& table,
                                                       const std::vector<PlanColumn>& own);

// As Table::Data::find, but of several columns with the name it takes the first.
[[nodiscard]] std::optional<std::size_t> first_column_named(const Table::Data& table,
                                                            std::string_view name);

}  // namespace normpack::api
