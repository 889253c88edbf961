#include <functional>
#include <string_view>

#include "api/problems/option_forms.hpp"
#include "base/indices.hpp"

namespace normpack::api {
namespace {

std::vector<Index> numbers_in(const Table& options, IdIndex& id_index) {
  const std::vector<std::string_view> ids = options.texts(id_index.noun());
  std::vector<Index> numbers(ids.size());
  std::size_t row = 0;
  const std::function<Location()> where = [&] { return options.location(row, id_index.noun()); };
  for (; row < ids.size(); ++row) {
    const bool as_before = row > 0 && ids[row] == ids[row - 1];
    numbers[row] = as_before ? numbers[row - 1] : id_index.number(ids[row], where);
  }
  return numbers;
}

}  // namespace

OptionRows options_from_pairs(const Arguments& arguments, IdIndex& jobs, IdIndex& machines) {
  const Table options = arguments.table("options");
  const std::vector<Index> rows = base::indices_below(options.row_count());
  io::Join columns(options, rows);
  columns.add_columns(options, rows);
  return {numbers_in(options, jobs), numbers_in(options, machines), columns};
}

}  // namespace normpack::api
