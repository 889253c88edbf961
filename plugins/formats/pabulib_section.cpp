#include "pabulib_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

namespace normpack::formats {
namespace {

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

bool are_empty_from(const std::vector<std::string>& cells, std::size_t first) {
  return first >= cells.size() ||
         std::all_of(cells.begin() + static_cast<std::ptrdiff_t>(first), cells.end(),
                     [](const std::string& cell) { return cell.empty(); });
}

// In lower case; empty for any other row.
std::string title_in(const std::vector<std::string>& cells) {
  if (cells.empty() || !are_empty_from(cells, 1)) return "";
  const std::string word = lower_case(cells.front());
  return word == "meta" || word == "projects" || word == "votes" ? word : "";
}

}  // namespace

PabulibSections::PabulibSections(Scanner& scanner) : scanner_(&scanner) { read_cells(); }

// `rest` starts after the opening quote, and ends up after the closing one.
std::string PabulibSections::read_quoted(std::string_view& rest) {
  const std::size_t first_line = scanner_->line();
  std::string text;
  while (true) {
    const std::size_t quote = rest.find('"');
    text += rest.substr(0, quote);
    if (quote == std::string_view::npos) {
      if (!scanner_->next_line()) scanner_->fail_at(first_line, "a quote is never closed");
      rest = scanner_->rest_of_line();
      text += ' ';
      continue;
    }
    rest.remove_prefix(quote + 1);
    if (!rest.starts_with('"')) return text;
    text += '"';
    rest.remove_prefix(1);
  }
}

// Passes over rows that are all empty, as a spreadsheet writes them.
void PabulibSections::read_cells() {
  do {
    cells_.clear();
    if (!scanner_->next_line()) return;
    for (std::string_view rest = scanner_->rest_of_line();; rest.remove_prefix(1)) {
      rest = without_blanks(rest);
      std::string text;
      if (rest.starts_with('"')) {
        rest.remove_prefix(1);
        text = read_quoted(rest);
      }
      const std::size_t end = std::min(rest.find(';'), rest.size());
      text += rest.substr(0, end);
      cells_.emplace_back(without_blanks(text));
      rest.remove_prefix(end);
      if (rest.empty()) break;
    }
  } while (are_empty_from(cells_, 0));
}

void PabulibSections::open(std::string_view title) {
  const std::string expected = fmt::format("the line {}", title);
  if (cells_.empty()) scanner_->require_line(expected);
  if (title_in(cells_) != lower_case(title)) scanner_->reject(cells_.front(), expected);
  title_ = title;
  read_cells();
  if (cells_.empty()) scanner_->require_line(fmt::format("the names of the columns of {}", title));
  while (cells_.back().empty()) cells_.pop_back();
  columns_.clear();
  std::set<std::string> seen;
  for (const std::string& cell : cells_) {
    if (!seen.insert(columns_.emplace_back(lower_case(cell))).second) {
      scanner_->reject(cell, "a name that no earlier column has");
    }
  }
}

std::optional<std::size_t> PabulibSections::find(std::string_view column) const {
  const auto found = std::ranges::find(columns_, column);
  if (found == columns_.end()) return std::nullopt;
  return found - columns_.begin();
}

std::size_t PabulibSections::require(std::string_view column) const {
  if (const auto found = find(column)) return *found;
  scanner_->fail(fmt::format(
      "{} has no column {}; this line names its columns, with ; between them", title_, column));
}

bool PabulibSections::next_row() {
  read_cells();
  if (cells_.empty() || !title_in(cells_).empty()) return false;
  // Published comments have semicolons with no quotes around them.
  const bool may_go_on = title_ == "META";
  if (cells_.size() < columns_.size() || !(may_go_on || are_empty_from(cells_, columns_.size()))) {
    scanner_->fail(fmt::format("found {} cell{}, expected {}, one for each column of {}",
                               cells_.size(), cells_.size() == 1 ? "" : "s", columns_.size(),
                               title_));
  }
  for (std::size_t extra = columns_.size(); extra < cells_.size(); ++extra) {
    if (!cells_[extra].empty()) cells_[columns_.size() - 1] += ";" + cells_[extra];
  }
  return true;
}

void PabulibSections::require_end() const {
  if (!cells_.empty()) scanner_->reject(cells_.front(), "a vote or the end of the file");
}

std::vector<std::string_view> comma_list(std::string_view cell) {
  std::vector<std::string_view> parts;
  if (cell == "None") return parts;
  while (!cell.empty()) {
    const std::size_t end = std::min(cell.find(','), cell.size());
    parts.push_back(without_blanks(cell.substr(0, end)));
    cell.remove_prefix(std::min(end + 1, cell.size()));
  }
  return parts;
}

std::optional<double> number_in(std::string_view cell) {
  std::string text(cell);
  std::ranges::replace(text, ',', '.');
  double number = 0;
  const char* const end = text.data() + text.size();
  const auto [reached, error] = std::from_chars(text.data(), end, number);
  if (error == std::errc{} && reached == end && std::abs(number) < 0x1p53) return number + 0.0;
  return std::nullopt;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

}  // namespace normpack::formats
