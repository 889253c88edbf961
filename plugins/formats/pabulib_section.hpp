#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scanner.hpp"

namespace normpack::formats {

// Reads a Pabulib file section by section. Each has a title, a line that names its columns, and
// rows of cells between semicolons, which are quoted as in CSV.
class PabulibSections {
 public:
  explicit PabulibSections(Scanner& scanner);

  // The title and the columns. The section before it has been read to its end.
  void open(std::string_view title);
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }  // lower case
  [[nodiscard]] std::optional<std::size_t> find(std::string_view column) const;
  [[nodiscard]] std::size_t require(std::string_view column) const;

  // False at the next title, or at the end of the file.
  [[nodiscard]] bool next_row();
  [[nodiscard]] const std::string& cell(std::size_t column) const { return cells_[column]; }

  void require_end() const;

 private:
  void read_cells();
  std::string read_quoted(std::string_view& rest);

  Scanner* scanner_;
  std::string_view title_;
  std::vector<std::string> columns_;
  std::vector<std::string> cells_;  // none at the end of the file
};

// The parts between commas, without blanks around them. An empty cell and None have none.
[[nodiscard]] std::vector<std::string_view> comma_list(std::string_view cell);

// A number below 2^53 in size, with either decimal mark.
[[nodiscard]] std::optional<double> number_in(std::string_view cell);

[[nodiscard]] std::string lower_case(std::string_view text);

}  // namespace normpack::formats
