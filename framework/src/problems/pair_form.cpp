#include <functional>
#include <string_view>

#include "model/indices.hpp"
#include "problems/option_forms.hpp"

namespace normpack {
namespace {

std::vector<Index> numbers_in(const Table& options, Roster& roster) {
  const std::vector<std::string_view> ids = options.texts(roster.noun());
  std::vector<Index> numbers(ids.size());
  std::size_t row = 0;
  const std::function<Location()> where = [&] { return options.location(row, roster.noun()); };
  for (; row < ids.size(); ++row) {
    const bool as_before = row > 0 && ids[row] == ids[row - 1];
    numbers[row] = as_before ? numbers[row - 1] : roster.number(ids[row], where);
  }
  return numbers;
}

}  // namespace

OptionRows options_from_pairs(const Arguments& arguments, Roster& jobs, Roster& machines) {
  const Table options = arguments.table("options");
  const std::vector<Index> rows = indices_below(options.row_count());
  Join columns(options, rows);
  columns.add_columns(options, rows);
  return {numbers_in(options, jobs), numbers_in(options, machines), columns};
}

}  // namespace normpack
