#include "fuzz/readers.hpp"

#include <algorithm>
#include <memory>
#include <string>

#include "api/config/config_text.hpp"
#include "api/config/sections.hpp"
#include "api/results/claims.hpp"
#include "fuzz/promises.hpp"
#include "io/files/gzip.hpp"
#include "io/parameters/validation.hpp"
#include "io/table/csv.hpp"
#include "io/table/file_keys.hpp"
#include "io/table/sources.hpp"
#include "io/table/totals.hpp"
#include "model/derived_rewards.hpp"
#include "normpack/fleet.hpp"

namespace normpack::test {
namespace {

std::string unpacked(const std::uint8_t* data, std::size_t size, io::Content content) {
  const std::string bytes(data, data + size);
  return io::is_gzip(bytes) ? io::gunzip(bytes, content, "file") : bytes;
}

// Every list is tried as a table, and every map as a section.
void read_values(const Value& value) {
  if (value.shape == Value::Shape::list)
    may_refuse([&] { read_columns(io::load_table(value, {})); });
  if (value.shape == Value::Shape::map) {
    for (const auto keys :
         {api::top_level_keys, api::budget_keys, api::solver_keys, io::table_file_keys}) {
      may_refuse([&] { io::validate(value, keys()); });
    }
  }
  constexpr std::size_t most_tried = 6;
  for (std::size_t k = 0; k < std::min(value.children.size(), most_tried); ++k) {
    read_values(value.children[k]);
  }
}

// The length picks the options, so that each file of the corpus is an ordinary file.
io::CsvOptions options_by_size(std::size_t size) {
  io::CsvOptions options{.totals = size % 2 == 0 ? io::Totals::drop : io::Totals::keep};
  if (size % 3 != 0)
    options.decimal = size % 3 == 1 ? io::DecimalMark::point : io::DecimalMark::comma;
  if (size % 5 == 0) options.header = io::Header::optional_for_numbers;
  if (size % 7 == 0) options.header_line = 2;
  if (size % 11 == 0) options.separator = ';';
  if (size % 13 == 0) options.encoding = "shift_jis";
  return options;
}

}  // namespace
}  // namespace normpack::test

using namespace normpack;
using namespace normpack::test;

int fuzz_table(const std::uint8_t* data, std::size_t size) {
  for (const io::CsvOptions& options : {io::CsvOptions{}, options_by_size(size)}) {
    may_refuse([&] {
      const auto table = std::make_shared<Table::Data>(
          io::parse_csv(unpacked(data, size, io::Content::table), "file", options));
      insist(table->cells.size() == table->lines.size() * table->columns.size(),
             "no row is ragged");
      may_refuse([&] { io::handle_total_row(*table); });
      read_columns(Table(table));
    });
  }
  return 0;
}

int fuzz_config(const std::uint8_t* data, std::size_t size) {
  may_refuse(
      [&] { read_values(api::parse_config(unpacked(data, size, io::Content::config), "file")); });
  return 0;
}

int fuzz_result(const std::uint8_t* data, std::size_t size) {
  for (const std::shared_ptr<Fleet>& kind : {std::shared_ptr<Fleet>(), std::make_shared<Fleet>()}) {
    const auto problem = std::make_shared<Problem>();
    problem->fleet = kind;
    problem->reward = model::listed_rewards({});
    const Config config{.problem = problem, .algorithm = {}, .options = {}};
    may_refuse([&] {
      const api::Claims claims =
          api::claims_in(unpacked(data, size, io::Content::result), "file", config);
      insist(claims.assigned_to.size() == (kind != nullptr ? claims.selected.size() : 0),
             "each job has a machine");
    });
  }
  return 0;
}
