#include "io/table/sheet_sink.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/files/input_limits.hpp"
#include "io/table/columns.hpp"
#include "io/text/number.hpp"
#include "io/text/unicode.hpp"
#include "normpack/errors.hpp"

namespace normpack::io {
namespace {

// As decoded CSV has it: valid UTF-8, composed, with no NUL and with LF line ends.
std::string plain_text(std::string_view text) {
  for (std::size_t at = ascii_end(text); at < text.size(); at = ascii_end(text, at)) {
    const std::size_t length = first_code_point(text.substr(at)).length;
    if (length == 0) throw InputError("found text that is not UTF-8");
    at += length;
  }
  if (text.find('\0') != std::string_view::npos) throw InputError("found a NUL in a cell");
  std::string plain(text);
  for (std::size_t at = 0; at + 1 < plain.size(); ++at) {
    if (plain[at] == '\r' && plain[at + 1] == '\n') plain[at] = '\0';
  }
  std::erase(plain, '\0');
  std::ranges::replace(plain, '\r', '\n');
  return composed(std::move(plain));
}

}  // namespace

SheetSink::SheetSink(std::size_t file_size, std::string_view wanted)
    : most_bytes_(std::max(most_kept_unscreened, file_size * most_growth)),
      wanted_(folded(without_spaces(wanted))) {}

bool SheetSink::begin_sheet(std::string_view name) {
  const std::string plain = plain_text(name);
  require_room(kept_ += sizeof(SheetCells) + plain.size());
  if (!plain.empty()) names.push_back(plain);
  is_open_ = wanted_.empty() || (sheets.empty() && folded(without_spaces(plain)) == wanted_);
  if (is_open_) sheets.push_back({.name = plain});
  return is_open_;
}

void SheetSink::add(std::size_t row, std::size_t column, CellKind kind, std::string_view text) {
  if (!is_open_) throw InputError("found a cell outside any sheet");
  if (row >= most_table_lines || column >= most_table_columns) {
    throw InputError(fmt::format("a table may have at most {} lines and {} columns",
                                 most_table_lines, most_table_columns));
  }
  if (text.size() > longest_table_line) throw InputError("a cell may have at most 4 MiB");
  require_room(kept_ += sizeof(SheetCells::Entry) + text.size());
  pace_.step(1 + (text.size() / 16));
  std::string plain = plain_text(without_spaces(text));
  if (kind == CellKind::error && !is_spreadsheet_error(plain)) plain.insert(0, other_error);
  if (plain.empty()) return;

  SheetCells& sheet = sheets.back();
  const SheetCells::Entry entry{.line = static_cast<std::uint32_t>(row + 1),
                                .column = static_cast<std::uint32_t>(column),
                                .cell = {.start = static_cast<std::uint32_t>(sheet.text.size()),
                                         .length = static_cast<std::uint32_t>(plain.size())},
                                .is_number = kind == CellKind::number && parse_number(plain)};
  if (!sheet.entries.empty() &&
      std::pair(entry.line, entry.column) <=
          std::pair(sheet.entries.back().line, sheet.entries.back().column)) {
    throw InputError(
        fmt::format("the cell {} is repeated or out of order", cell_name(row, column)));
  }
  sheet.entries.push_back(entry);
  sheet.text += plain;
  kept_ += plain.size() - std::min(plain.size(), text.size());
}

void SheetSink::unpacked(std::size_t bytes) {
  require_room(unpacked_ += std::min(bytes, largest_file));
  pace_.step(1 + (bytes / 16));
}

std::size_t SheetSink::most_cells() const {
  return std::min(most_bytes_, largest_file) / sizeof(Table::Data::Cell);
}

void SheetSink::require_room(std::size_t bytes) const {
  if (bytes >= largest_file) {
    throw InputError("a file must be smaller than 2 GiB, also when it is unpacked");
  }
  if (bytes > most_bytes_) {
    throw InputError("this file grows more than 200-fold, to over 128 MiB; save the table as CSV");
  }
}

}  // namespace normpack::io
