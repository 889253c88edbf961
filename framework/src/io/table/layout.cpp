#include "io/table/layout.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "io/files/input_limits.hpp"
#include "io/table/splitter.hpp"
#include "io/table/wanted_columns.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

// In the order in which they win a tie: a name may well hold a comma.
constexpr std::string_view separators = "\t;|,";

// What tells a title, a header and a row of data apart.
struct RowSketch {
  std::size_t line = 0;
  std::size_t width = 0;
  std::size_t filled = 0;
  std::size_t numbers = 0;
  std::size_t known_names = 0;
  std::string first = {};  // cell
  bool opens_with_known_name = false;
  bool follows_gap = false;

  [[nodiscard]] bool is_lone() const { return filled == 1 && !first.empty(); }
  [[nodiscard]] bool is_remark() const { return first.starts_with("# ") || first.ends_with(':'); }
  // A matrix may have numbers as the ids of its machines.
  [[nodiscard]] bool could_be_header() const {
    return numbers == 0 || first.empty() || opens_with_known_name;
  }
};

using Sketches = std::vector<RowSketch>;

void add_sketch(const CellRow& given, const CsvOptions& options, Sketches& rows) {
  RowSketch row{.line = given.line, .width = given.cells.size()};
  row.first = given.cells[0];
  row.opens_with_known_name = is_known_name(row.first, options);
  row.follows_gap = !rows.empty() && row.line > rows.back().line + 1;
  for (const std::string_view cell : given.cells) {
    if (cell.empty()) continue;
    ++row.filled;
    row.numbers += WrittenNumber(cell).is_number() ? 1 : 0;
    row.known_names += is_known_name(cell, options) ? 1 : 0;
  }
  rows.push_back(std::move(row));
}

// The first lines: many if they are short, and at least a few.
std::string_view sample_of(std::string_view text) {
  constexpr std::size_t most_lines = 40;
  constexpr std::size_t least_lines = 4;
  constexpr std::size_t enough_bytes = 65536;
  text = text.substr(0, least_lines * longest_table_line);
  std::size_t end = 0;
  for (std::size_t lines = 0; lines < most_lines && (lines < least_lines || end < enough_bytes);
       ++lines) {
    end = text.find('\n', text.find_first_not_of('\n', end));
    if (end == std::string_view::npos) break;
  }
  return text.substr(0, end);
}

// The rows up to the first that this separator cannot split.
Sketches sketches_of(std::string_view sample, char separator, const CsvOptions& options) {
  std::string text(sample);
  Splitter splitter(text, "", separator);
  Sketches rows;
  try {
    for (std::vector<Table::Data::Cell> cells; splitter.next_row(cells); cells.clear()) {
      CellRow row{.line = splitter.line()};
      for (const auto [start, length] : cells) row.cells.emplace_back(&text[start], length);
      add_sketch(row, options, rows);
    }
  } catch (const InputError&) {
    return rows;
  }
  return rows;
}

bool is_title_of(const RowSketch& row, const RowSketch& header) {
  const bool is_header_certain = header.known_names >= 2 && header.numbers == 0;
  if (row.known_names > 0) return row.is_lone() && is_header_certain;
  if (row.is_lone()) {
    return header.filled > 1 || (row.numbers == 0 && (header.follows_gap || row.is_remark()));
  }
  const bool is_header_likely = header.known_names > 0 && header.numbers == 0 && header.follows_gap;
  return (is_header_certain || is_header_likely) &&
         (row.filled == 1 || row.width != header.width || row.is_remark());
}

// A row with none of the usual names is a header if it is all words and numbers stand under it.
bool looks_like_header(const Sketches& rows, std::size_t k) {
  if (!rows[k].could_be_header()) return false;
  if (rows[k].known_names > 0) return true;
  return rows[k].filled > 1 && k + 1 < rows.size() && rows[k + 1].numbers > 0 &&
         rows[k + 1].width == rows[k].width;
}

std::size_t header_among(const Sketches& rows) {
  std::size_t best = 0;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    const auto is_title = [&](const RowSketch& row) { return is_title_of(row, rows[k]); };
    const bool is_better =
        rows[k].known_names > rows[best].known_names || (best == 0 && rows[0].known_names == 0);
    if (is_better && looks_like_header(rows, k) &&
        std::ranges::all_of(std::span(rows).first(k), is_title)) {
      best = k;
    }
  }
  return best;
}

// The sample as one separator splits it.
struct Split {
  Split(std::string_view sample, char by, const CsvOptions& options)
      : separator(by), rows(sketches_of(sample, by, options)) {
    if (options.header_line == 0) titles = header_among(rows);
  }

  [[nodiscard]] auto merit() const {
    const RowSketch header = rows.empty() ? RowSketch{} : rows[titles];
    const bool is_grid = header.width > 1 && std::ranges::all_of(std::span(rows).subspan(titles),
                                                                 [&](const RowSketch& row) {
                                                                   return row.width == header.width;
                                                                 });
    const bool comma_by_default = header.width == 1 && separator == ',';
    return std::tuple(is_grid && titles == 0, header.known_names, is_grid, header.width,
                      comma_by_default);
  }

  char separator;
  Sketches rows;
  std::size_t titles = 0;
};

// A spreadsheet saves a single column with no quotes around its decimal commas.
bool is_column_of_numbers(const Split& lines, const CsvOptions& options) {
  if (lines.rows.empty()) return false;
  const RowSketch& header = lines.rows[lines.titles];
  const auto below = std::span(lines.rows).subspan(lines.titles + 1);
  if (std::ranges::count(below, std::size_t{0}, &RowSketch::numbers) > 0) return false;
  const auto is_one_cell = [](const RowSketch& row) {
    return row.first.find_first_of(separators) == std::string::npos;
  };
  if (header.numbers == 0) return is_one_cell(header) && folded(header.first) != "id";
  return options.decimal || std::ranges::any_of(lines.rows, is_one_cell);
}

Split best_split(std::string_view sample, const CsvOptions& options) {
  Split lines(sample, no_separator, options);
  const bool has_quotes = sample.find('"') != std::string_view::npos;
  if (!has_quotes && is_column_of_numbers(lines, options)) return lines;
  std::vector<Split> splits;
  for (const char separator : separators) {
    if (separator != ',' && sample.find(separator) == std::string_view::npos) continue;
    splits.emplace_back(sample, separator, options);
  }
  const Split& best = *std::ranges::max_element(splits, {}, &Split::merit);
  return best.rows.empty() ? splits.back() : best;
}

// From Excel's first line, which may itself be quoted or padded; 0 if there is no such line.
char announced_separator(std::string_view text) {
  std::string_view line = text.substr(0, text.find('\n'));
  if (line.starts_with('"')) line.remove_prefix(1);
  constexpr std::string_view key = "sep=";
  if (line.size() <= key.size() || lower_case(line.substr(0, key.size())) != key) return 0;
  const char separator = line[key.size()];
  const bool ends_there = line.find_first_not_of("\" \t;|,", key.size() + 1) == std::string::npos;
  return ends_there && separator != '"' && ascii_end({&separator, 1}) == 1 ? separator : '\0';
}

}  // namespace

CsvLayout find_layout(std::string_view text, const CsvOptions& options) {
  const char announced = announced_separator(text);
  const char given = options.separator != 0 ? options.separator : announced;
  const std::size_t first_line = std::max<std::size_t>(options.header_line, announced != 0 ? 2 : 1);
  const std::string_view sample = sample_of(text.substr(start_of_line(text, first_line)));
  const Split split = given != 0 ? Split(sample, given, options) : best_split(sample, options);
  const std::size_t lines_above = split.titles > 0 ? split.rows[split.titles].line - 1 : 0;
  return {.separator = split.separator,
          .first_line = first_line + lines_above,
          .is_announced = announced != 0};
}

std::size_t header_line_among(std::span<const CellRow> rows, const CsvOptions& options) {
  Sketches sketches;
  for (const CellRow& row : rows) add_sketch(row, options, sketches);
  return rows.empty() ? 0 : rows[header_among(sketches)].line;
}

bool is_known_name(std::string_view cell, const CsvOptions& options) {
  constexpr std::array<std::string_view, 14> usual{
      "id",    "size",     "reward", "job",   "machine", "client",   "facility",
      "speed", "capacity", "item",   "topic", "weight",  "latitude", "longitude"};
  const std::string name = folded(cell);
  return std::ranges::count(usual, name) > 0 || ColumnScope::is_named(name) ||
         std::ranges::count(options.headings, name, folded) > 0;
}

bool starts_like_number(std::string_view cell) {
  constexpr std::array<std::string_view, 6> missing{"nan", "inf", "infinity", "n/a", "na", "null"};
  const char32_t first = first_code_point(cell).code;
  const bool is_wide_digit = first >= U'\uFF10' && first <= U'\uFF19';
  return cell.find_first_of("0123456789+-.,#(") == 0 || is_currency_sign(first) || is_wide_digit ||
         WrittenNumber(cell).is_number() || std::ranges::count(missing, lower_case(cell)) > 0;
}

}  // namespace normpack::io
