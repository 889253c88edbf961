#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "api/problems/option_forms.hpp"
#include "api/problems/stray_columns.hpp"
#include "io/parameters/validation.hpp"
#include "io/table/totals.hpp"
#include "io/text/wording.hpp"
#include "io/text/written_number.hpp"

namespace normpack::api {
namespace {

constexpr Index nowhere = std::numeric_limits<Index>::max();

// A table with a row for each job and a column for each machine.
struct Matrix {
  Table table;
  std::vector<Index> jobs;      // by row
  std::vector<Index> machines;  // by column; nowhere for the jobs' ids and rewards

  [[nodiscard]] const Table::Data& data() const { return *Table::Data::of(table); }
  [[nodiscard]] Index cell(std::size_t row, std::size_t column) const {
    return static_cast<Index>((row * machines.size()) + column);
  }
};

// As NumPy, pandas and R write a missing or endless distance.
bool forbids_the_pair(std::string_view cell) {
  if (cell.empty()) return true;
  if (cell.back() <= '9' && cell.back() >= '0') return false;
  const std::string word = io::lower_case(cell);
  return word == "nan" || word == "na" || io::means_infinity(word);
}

// Whether an unnamed first column only counts the rows, and the next could hold the jobs' numbers.
bool could_be_index_and_ids(const Table::Data& data) {
  if (data.columns.size() < 3 || data.lines.size() < 2 || !data.columns[0].empty()) return false;
  if (io::WrittenNumber(data.columns[1]).is_number() || data.find("reward") == 1) return false;
  const std::size_t first = data.at(0, 0) == "0" ? 0 : 1;
  std::unordered_set<std::string_view> seen;
  for (std::size_t row = 0; row < data.lines.size(); ++row) {
    const std::string_view next = data.at(row, 1);
    const bool is_integer =
        !next.empty() && next.find_first_not_of("0123456789") == std::string::npos;
    if (data.at(row, 0) != std::to_string(first + row) || !is_integer ||
        !seen.insert(next).second) {
      return false;
    }
  }
  return true;
}

// Under another heading the first column will do, unless it could as well be a machine's.
std::size_t column_of_jobs(const Table& table, const IdIndex& jobs, const IdIndex& machines) {
  if (const auto named = id_column(table, jobs.noun())) return *named;
  const Table::Data& data = *Table::Data::of(table);
  if (data.columns.empty()) throw InputError(data.header, "the matrix has no columns");
  const std::string& heading = data.columns.front();
  if (!machines.is_listed() && could_be_index_and_ids(data)) {
    throw InputError(
        data.header,
        fmt::format("the first column counts the rows, so {0} could be a {1} or hold the ids; set "
                    "{{file: ..., columns: {{{2}: {3}}}}} if it holds them, or else head the first "
                    "column {2}",
                    io::in_quotes(data.columns[1]), machines.noun(), jobs.noun(), data.columns[1]));
  }
  if (jobs.is_listed() && jobs.find(heading)) {
    throw InputError(
        data.header,
        fmt::format("the matrix opens with the {} {}, expected a row that names each {}",
                    jobs.noun(), io::in_quotes(heading), machines.noun()));
  }
  bool could_be_amounts = !heading.empty();
  for (std::size_t row = 0; row < table.row_count() && could_be_amounts; ++row) {
    could_be_amounts =
        forbids_the_pair(data.at(row, 0)) || io::WrittenNumber(data.at(row, 0)).is_number();
  }
  if (!could_be_amounts && io::lower_case(heading) != machines.noun()) return 0;
  throw InputError(data.header,
                   fmt::format("the first column is headed {0}; expected a row for each {1}, with "
                               "its id in a column headed {1}, and a column for each {2}",
                               io::in_quotes(heading), jobs.noun(), machines.noun()));
}

// An unnamed index, an empty column, or totals that are to be dropped.
bool is_passed_over(const Table::Data& data, std::size_t column) {
  const std::string& heading = data.columns[column];
  if (!heading.empty()) {
    return data.totals == io::Totals::drop && io::mentions_a_total(heading);
  }
  for (std::size_t row = 0; row < data.lines.size() && column > 0; ++row) {
    if (!data.at(row, column).empty()) return false;
  }
  return true;
}

void check_headings(const Table::Data& data, std::size_t ids, const std::string& noun) {
  std::unordered_map<std::string_view, std::size_t> earlier;
  for (std::size_t column = 0; column < data.columns.size(); ++column) {
    const std::string& heading = data.columns[column];
    if (column == ids || is_passed_over(data, column)) continue;
    if (heading.empty()) {
      throw InputError(data.header, fmt::format("column {} has no heading, expected the id of a {}",
                                                column + 1, noun));
    }
    if (const auto [first, is_new] = earlier.emplace(heading, column); !is_new) {
      throw InputError(data.header,
                       fmt::format("columns {} and {} are both for {} {}", first->second + 1,
                                   column + 1, noun, io::in_quotes(heading)));
    }
    if (data.takes_options && data.totals == io::Totals::refuse && io::mentions_a_total(heading)) {
      throw InputError(data.header,
                       fmt::format("a column is named {}; set {{file: ..., totals: drop}} to "
                                   "leave it out, or totals: keep if it is a {}",
                                   io::in_quotes(heading), noun));
    }
  }
}

// `number` finds an id in an IdIndex.
template <class Number>
Matrix read_matrix(const Table& table, IdIndex& jobs, IdIndex& machines, const Number& number) {
  Matrix matrix{.table = table, .jobs = {}, .machines = {}};
  const Table::Data& data = matrix.data();
  const std::size_t ids = column_of_jobs(table, jobs, machines);
  check_headings(data, ids, machines.noun());
  const std::optional<std::size_t> rewards = data.find_optional("reward");
  for (std::size_t column = 0; column < data.columns.size(); ++column) {
    const bool is_machine = column != ids && column != rewards && !is_passed_over(data, column);
    matrix.machines.push_back(
        is_machine ? number(machines, data.columns[column], [&] { return data.header; }) : nowhere);
  }
  for (const std::string& id : ids_in(table, ids)) {
    matrix.jobs.push_back(number(jobs, id, [&] { return data.location(matrix.jobs.size(), ids); }));
  }
  return matrix;
}

std::vector<Index> places_of(const std::vector<Index>& numbers, const IdIndex& id_index) {
  std::vector<Index> places(id_index.ids().size(), nowhere);
  for (Index place = 0; place < numbers.size(); ++place) {
    if (numbers[place] != nowhere) places[numbers[place]] = place;
  }
  return places;
}

// The rows and the columns may come in any order, and cells of pairs with no size are passed over.
void add_reward_matrix(OptionRows& options, const Table& table, IdIndex& jobs, IdIndex& machines) {
  const Matrix rewards = read_matrix(table, jobs, machines,
                                     [](IdIndex& id_index, std::string_view id, const auto& where) {
                                       const std::optional<Index> known = id_index.find(id);
                                       if (!known) id_index.reject(id, where());
                                       return *known;
                                     });
  const std::vector<Index> rows = places_of(rewards.jobs, jobs);
  const std::vector<Index> columns = places_of(rewards.machines, machines);
  const auto require = [&](Index place, const char* part, const IdIndex& id_index, Index number) {
    if (place != nowhere) return place;
    throw InputError(rewards.data().header,
                     fmt::format("the matrix of rewards has no {} for {} {}", part, id_index.noun(),
                                 io::in_quotes(id_index.ids()[number])));
  };
  std::vector<Index> cells;
  cells.reserve(options.jobs.size());
  for (std::size_t k = 0; k < options.jobs.size(); ++k) {
    const Index row = require(rows[options.jobs[k]], "row", jobs, options.jobs[k]);
    const Index column =
        require(columns[options.machines[k]], "column", machines, options.machines[k]);
    cells.push_back(rewards.cell(row, column));
  }
  options.columns.add_cells("reward", table, std::move(cells));
}

// With no table to name the machines, every column is taken for one.
void warn_of_stray_column(const Arguments& arguments, const Matrix& sizes,
                          const IdIndex& machines) {
  if (machines.is_listed()) return;
  constexpr std::size_t rows_to_sample = 50;
  const std::size_t step = std::max<std::size_t>(sizes.jobs.size() / rows_to_sample, 1);
  std::vector<MatrixColumn> columns;
  for (std::size_t column = 0; column < sizes.machines.size(); ++column) {
    if (sizes.machines[column] == nowhere) continue;
    std::vector<Index>& rows = columns.emplace_back(MatrixColumn{column}).rows;
    for (std::size_t row = 0; row < sizes.jobs.size(); row += step) {
      if (!forbids_the_pair(sizes.data().at(row, column))) rows.push_back(static_cast<Index>(row));
    }
  }
  std::optional<std::string> reason = stray_column(sizes.table, columns);
  for (std::size_t k = 1; !reason && k < columns.size(); ++k) {
    const std::vector<std::string>& headings = sizes.data().columns;
    if (!headings[columns[k].column - 1].empty()) continue;
    reason = fmt::format("the column {} stands apart, as a note might",
                         io::in_quotes(headings[columns[k].column]));
  }
  if (!reason) return;
  arguments.warn("sizes", fmt::format("{0}, but it counts as a {1}; remove it if it is none, or "
                                      "else list each {1} in the table `{2}`",
                                      *reason, machines.noun(), machines.key()));
}

}  // namespace

OptionRows options_from_matrices(const Arguments& arguments, IdIndex& jobs, IdIndex& machines) {
  const Matrix sizes = read_matrix(arguments.table("sizes"), jobs, machines,
                                   [](IdIndex& id_index, std::string_view id, const auto& where) {
                                     return id_index.number(id, where);
                                   });
  warn_of_stray_column(arguments, sizes, machines);
  std::vector<Index> rows;
  std::vector<Index> cells;
  std::vector<Index> job_numbers;
  std::vector<Index> machine_numbers;
  for (Index row = 0; row < sizes.jobs.size(); ++row) {
    for (std::size_t column = 0; column < sizes.machines.size(); ++column) {
      if (sizes.machines[column] == nowhere || forbids_the_pair(sizes.data().at(row, column)))
        continue;
      rows.push_back(row);
      cells.push_back(sizes.cell(row, column));
      job_numbers.push_back(sizes.jobs[row]);
      machine_numbers.push_back(sizes.machines[column]);
    }
  }

  io::Join columns(
      sizes.table, rows,
      fmt::format("Further columns come from the table `{}`; rewards may also come from "
                  "the matrix `rewards`, or from a column headed reward in `sizes`",
                  jobs.key()));
  columns.add_texts(jobs.noun(), jobs.ids(), job_numbers);
  columns.add_texts(machines.noun(), machines.ids(), machine_numbers);
  columns.add_cells("size", sizes.table, std::move(cells));
  if (const auto rewards = sizes.data().find("reward")) {
    columns.add_column("reward", sizes.table, *rewards, rows);
  }
  OptionRows options{std::move(job_numbers), std::move(machine_numbers), columns};
  if (arguments.has("rewards")) {
    add_reward_matrix(options, arguments.table("rewards"), jobs, machines);
  }
  return options;
}

}  // namespace normpack::api
