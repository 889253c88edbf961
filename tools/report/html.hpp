#pragma once

#include <string>
#include <string_view>
#include <vector>

// The pieces of a page. A parameter named `text` is escaped; every other one is HTML already.
namespace normpack::report {

// On one line, and inert in an element or a quoted attribute.
[[nodiscard]] std::string escaped(std::string_view text);
// Escaped, and written in its own direction without reordering what is around it.
[[nodiscard]] std::string isolated(std::string_view text);

[[nodiscard]] std::string paragraph(std::string_view content);
// Small print that says how to read what is above it.
[[nodiscard]] std::string caption(std::string_view content);
// Small print on a line of its own, within a cell.
[[nodiscard]] std::string below(std::string_view content);
[[nodiscard]] std::string warning(std::string_view content);
// `tone` is "good", "warn" or "bad".
[[nodiscard]] std::string badge(std::string_view tone, std::string_view text);
// Nothing if there is no content.
[[nodiscard]] std::string section(std::string_view heading, std::string_view content);

struct Tile {
  std::string label;
  std::string value;
};
[[nodiscard]] std::string tiles(const std::vector<Tile>& all);

struct Heading {
  std::string label;
  std::string_view style = "number";  // or "text", or "picture"
};
using Cells = std::vector<std::string>;
[[nodiscard]] std::string table(const std::vector<Heading>& headings,
                                const std::vector<Cells>& rows);

// `subject_text` names the page, in its tab and above its headline. A title takes its place in the
// tab, and puts it in the footer.
[[nodiscard]] std::string page(std::string_view title_text, std::string_view subject_text,
                               std::string_view headline, std::string_view content);

}  // namespace normpack::report
