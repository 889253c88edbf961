#include "report/study_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/html.hpp"

namespace normpack::report {

bool is_sound(const StudyRow& row) {
  return row.has_figures && row.failure.empty() && row.status != "failed" &&
         row.status != "unsuitable";
}

std::string missing_runs(std::size_t made, std::size_t asked) {
  if (made >= asked) return "";
  return warning(fmt::format("Only {} of the {} runs were made.", made, asked));
}

std::string failures_section(const std::vector<StudyRow>& rows, const std::string& label_heading,
                             bool names_configs) {
  std::vector<Cells> lines;
  std::vector<std::size_t> counts;
  for (const StudyRow& row : rows) {
    if (is_sound(row)) continue;
    const std::string config = names_configs ? below(isolated(row.config)) : "";
    const Cells line{isolated(row.label) + config,
                     badge(row.status == "failed" ? "bad" : "warn", row.status) + " " +
                         isolated(row.failure.empty() ? row.notes : row.failure)};
    const auto place = static_cast<std::size_t>(std::ranges::find(lines, line) - lines.begin());
    if (place == lines.size()) lines.push_back(line);
    counts.resize(lines.size());
    ++counts[place];
  }
  if (lines.empty()) return "";
  for (std::size_t i = 0; i < lines.size(); ++i) lines[i].push_back(std::to_string(counts[i]));
  return section("Runs that are left out",
                 table({{label_heading, "text"}, {"Why", "text"}, {"Runs"}}, lines));
}

}  // namespace normpack::report
