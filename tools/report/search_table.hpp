#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace normpack::report {

struct SearchColumn {
  enum class Role : std::uint8_t {
    number,  // not searched, and sorted by its first figure
    text,    // searched
    choice,  // has a few values, which a menu filters by
    owner,   // searched, and filtered by a click on a `key` or an owner_button
    key      // searched; a click on it filters the table that has an `owner`
  };
  std::string heading;
  Role role = Role::number;
  std::vector<std::string> cells = {};  // plain text, as the heading is
};

// Cells that are missing at the end stay empty.
void append_row(std::vector<SearchColumn>& columns, std::vector<std::string> cells);

// A table of any length. Its first page is HTML; page.js draws the rest from compact data.
[[nodiscard]] std::string search_table(const std::vector<SearchColumn>& columns);

// The same behind a line that unfolds it. Nothing if it has no rows.
[[nodiscard]] std::string folded_table(const std::string& summary_text,
                                       const std::vector<SearchColumn>& columns);

// Shows the rows of the page's table whose `owner` column holds this text.
[[nodiscard]] std::string owner_button(const std::string& text);

}  // namespace normpack::report
